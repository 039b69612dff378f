/** The entry points. No Java class of this module is API; its commands, flags and records are. */
@NullMarked
package io.github.flinkdbscan.jobs;

import org.jspecify.annotations.NullMarked;
