/** The simulated fleet, and the demo that clusters it. */
@NullMarked
package io.github.flinkdbscan.jobs.demo;

import org.jspecify.annotations.NullMarked;
