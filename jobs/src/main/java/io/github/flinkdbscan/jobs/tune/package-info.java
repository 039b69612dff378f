/** Suggesting eps. */
@NullMarked
package io.github.flinkdbscan.jobs.tune;

import org.jspecify.annotations.NullMarked;
