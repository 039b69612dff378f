/** Checks on a sample of an input for signs that it is being misread. {@link io.github.flinkdbscan.formats.doubt.SampleChecks} lists them. */
@NullMarked
package io.github.flinkdbscan.formats.doubt;

import org.jspecify.annotations.NullMarked;
