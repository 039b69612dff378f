package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.compat.SinkSettings;
import io.github.flinkdbscan.kafka.sink.recovery.LostOutputPolicy;
import java.io.Serializable;

/**
 * One of a job's outputs.
 *
 * @param windowed whether its records are the results of windows
 */
record Destination(SinkSettings settings, boolean windowed, LostOutputPolicy policy) implements Serializable {
    KafkaAccess access() {
        return settings.access();
    }

    String topic() {
        return settings.topic();
    }
}
