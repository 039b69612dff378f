/** The Kafka sink. It tells {@code recovery} where each record lands, and writes again what that finds aborted. */
@NullMarked
package io.github.flinkdbscan.kafka.sink;

import org.jspecify.annotations.NullMarked;
