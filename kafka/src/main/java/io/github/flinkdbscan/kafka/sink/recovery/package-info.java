/**
 * Decides whether a transaction's output was lost, and what to do about it. There is no Flink or Kafka here, so a
 * simulation can test it.
 */
@NullMarked
package io.github.flinkdbscan.kafka.sink.recovery;

import org.jspecify.annotations.NullMarked;
