/** The records that the commands write: which of the library's values goes into which field or column. */
@NullMarked
package io.github.flinkdbscan.jobs.output;

import org.jspecify.annotations.NullMarked;
