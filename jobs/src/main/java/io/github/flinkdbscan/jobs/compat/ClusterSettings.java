package io.github.flinkdbscan.jobs.compat;

import java.util.concurrent.TimeUnit;
import org.apache.flink.client.deployment.ClusterClientFactory;
import org.apache.flink.client.deployment.ClusterDescriptor;
import org.apache.flink.client.deployment.DefaultClusterClientServiceLoader;
import org.apache.flink.client.program.ClusterClient;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.runtime.rest.messages.ClusterConfigurationInfoHeaders;
import org.apache.flink.runtime.rest.messages.EmptyMessageParameters;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;

/** A client that submits to a session cluster sees only its own configuration, so this asks the cluster for its. */
public final class ClusterSettings {
    private static final int TIMEOUT_SECONDS = 30;

    private ClusterSettings() {}

    /** The cluster's settings of checkpoints and scheduling. Empty in application mode, where the job has them already. */
    public static Configuration fetch(Configuration client) throws Exception {
        Configuration cluster = new Configuration();
        if (client.getOptional(DeploymentOptions.TARGET)
                .filter(target -> target.equals("remote") || target.endsWith("-session"))
                .isPresent()) {
            fetch(new DefaultClusterClientServiceLoader().getClusterClientFactory(client), client, cluster);
        }
        return cluster;
    }

    private static <I> void fetch(ClusterClientFactory<I> factory, Configuration client, Configuration into)
            throws Exception {
        try (ClusterDescriptor<I> descriptor = factory.createClusterDescriptor(client);
                ClusterClient<I> cluster =
                        descriptor.retrieve(factory.getClusterId(client)).getClusterClient()) {
            if (cluster instanceof RestClusterClient<I> rest) {
                rest.sendRequest(
                                ClusterConfigurationInfoHeaders.getInstance(),
                                EmptyMessageParameters.getInstance(),
                                EmptyRequestBody.getInstance())
                        .get(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                        .forEach(entry -> into.setString(entry.getKey(), entry.getValue()));
            }
        }
    }
}
