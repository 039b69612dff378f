/** The commands and their flags. */
@NullMarked
package io.github.flinkdbscan.jobs.cli;

import org.jspecify.annotations.NullMarked;
