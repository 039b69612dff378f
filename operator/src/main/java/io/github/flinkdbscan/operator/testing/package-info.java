/** Replays recorded points through your job in a test. Needs {@code flink-clients} on the test class path. */
@NullMarked
package io.github.flinkdbscan.operator.testing;

import org.jspecify.annotations.NullMarked;
