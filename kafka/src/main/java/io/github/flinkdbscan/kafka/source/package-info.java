/** The Kafka source. It feeds records and clocks to {@code time}, and carries out what that decides. */
@NullMarked
package io.github.flinkdbscan.kafka.source;

import org.jspecify.annotations.NullMarked;
