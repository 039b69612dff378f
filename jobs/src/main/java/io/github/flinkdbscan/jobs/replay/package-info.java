/** Files through the pipeline. */
@NullMarked
package io.github.flinkdbscan.jobs.replay;

import org.jspecify.annotations.NullMarked;
