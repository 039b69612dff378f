package io.github.flinkdbscan.operator;

import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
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
}
