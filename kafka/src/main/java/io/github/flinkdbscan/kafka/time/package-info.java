/**
 * Decides when a record is late or from the future, when a partition is idle or must wait, and so when a window closes.
 * The rules are those of {@code docs/windows.md}. Events and clock readings go in and decisions come out: there is no
 * Flink, Kafka, thread or clock here, so a simulation can test it.
 *
 * <p>A value named {@code now} is in milliseconds of any steady clock, and {@code wallClock} in epoch milliseconds.
 */
@NullMarked
package io.github.flinkdbscan.kafka.time;

import org.jspecify.annotations.NullMarked;
