package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.test.junit5.MiniClusterExtension;

/** One Flink for a test class, on loopback. */
public final class LocalCluster {
    private LocalCluster() {}

    public static MiniClusterExtension extension() {
        Configuration configuration = new Configuration();
        List.of("rest.bind-address", "rest.address", "jobmanager.bind-host", "taskmanager.bind-host")
                .forEach(key -> configuration.setString(key, "127.0.0.1"));
        configuration.setString("restart-strategy.type", "none");
        return new MiniClusterExtension(new MiniClusterResourceConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumberSlotsPerTaskManager(4)
                .build());
    }

    /**
     * Runs a job that must fail, and returns the cause. It collects nothing, because Flink's collecting sink takes the
     * TaskManager down if it is cancelled before it has opened, and with it the tests that follow.
     */
    public static Throwable failureOf(DataStream<?> output) {
        return assertThatThrownBy(() -> discard(output)).rootCause().actual();
    }

    private static <T> void discard(DataStream<T> output) throws Exception {
        output.sinkTo(new DiscardingSink<>());
        output.getExecutionEnvironment().execute();
    }
}
