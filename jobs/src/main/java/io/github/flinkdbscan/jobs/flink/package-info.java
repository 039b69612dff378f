/** The pipeline that every command shares, and the Flink that runs it in this process. */
@NullMarked
package io.github.flinkdbscan.jobs.flink;

import org.jspecify.annotations.NullMarked;
