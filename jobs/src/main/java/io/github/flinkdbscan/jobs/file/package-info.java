/** Finding out what a file is, and cutting it into records. */
@NullMarked
package io.github.flinkdbscan.jobs.file;

import org.jspecify.annotations.NullMarked;
