/** Output records as JSON, and files of them. */
@NullMarked
package io.github.flinkdbscan.jobs.output;

import org.jspecify.annotations.NullMarked;
