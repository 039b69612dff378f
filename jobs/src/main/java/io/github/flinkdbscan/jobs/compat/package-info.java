/** All that the commands need of classes that Flink does not promise to keep. */
@NullMarked
package io.github.flinkdbscan.jobs.compat;

import org.jspecify.annotations.NullMarked;
