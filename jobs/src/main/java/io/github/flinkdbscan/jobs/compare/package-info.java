/** Compares two outputs by their meaning. */
@NullMarked
package io.github.flinkdbscan.jobs.compare;

import org.jspecify.annotations.NullMarked;
