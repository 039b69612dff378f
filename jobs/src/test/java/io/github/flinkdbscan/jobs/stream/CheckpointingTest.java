package io.github.flinkdbscan.jobs.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointingTest {
    @ParameterizedTest
    @CsvSource({
        "parallelism.default, 2, true",
        "execution.checkpointing.unaligned.enabled, false, false",
        "execution.checkpointing.max-concurrent-checkpoints, 2, false",
        "jobmanager.scheduler, adaptive, false",
        "scheduler-mode, reactive, false"
    })
    void checkpointsAreUnalignedOnlyWhereTheClusterAllows(String key, String value, boolean unaligned) {
        assertThat(withDefaults(key, value).get(CheckpointingOptions.ENABLE_UNALIGNED))
                .isEqualTo(unaligned);
    }

    @ParameterizedTest
    @CsvSource({"execution.checkpointing.interval, 1 min, 0", "execution.checkpointing.interval, 10 min, 1"})
    void intervalThatWouldTimeTransactionsOutIsNamed(String key, String value, int warnings) {
        assertThat(Checkpointing.risks(withDefaults(key, value), new KafkaAccess("", new Properties()).producer()))
                .hasSize(warnings)
                .allMatch(warning -> warning.contains(key));
    }

    @Test
    void checkpointsThatWouldCountPointsTwiceAreRefused() {
        assertThatThrownBy(() ->
                        Checkpointing.requireExactState(withDefaults("execution.checkpointing.mode", "AT_LEAST_ONCE")))
                .hasMessageContaining("-Dexecution.checkpointing.mode=EXACTLY_ONCE");
    }

    private static ReadableConfig withDefaults(String key, String value) {
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(Configuration.fromMap(Map.of(key, value)));
        Checkpointing.addDefaults(env);
        return env.getConfiguration();
    }
}
