/** The {@code bench} command. Not API. */
@NullMarked
package io.github.flinkdbscan.benchmarks;

import org.jspecify.annotations.NullMarked;
