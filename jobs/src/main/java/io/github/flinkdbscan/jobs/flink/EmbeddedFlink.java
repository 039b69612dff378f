package io.github.flinkdbscan.jobs.flink;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.RpcServiceSharing;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Runs one job on a Flink cluster in this process, on loopback. */
public final class EmbeddedFlink {
    private static final int STOP_SECONDS = 10;

    private final Configuration configuration = new Configuration();
    private final StreamExecutionEnvironment environment;

    /** The user's settings win over the defaults here. */
    public EmbeddedFlink(int parallelism, Path scratch, Map<String, String> settings) {
        for (String key : List.of(
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "taskmanager.host",
                "taskmanager.bind-host",
                "rest.address",
                "rest.bind-address")) {
            configuration.setString(key, "127.0.0.1");
        }
        int subtasks = parallelism(settings, parallelism);
        // Every pair of subtasks has a channel for each shuffle.
        String network = Math.min(1024, 64 + 2L * subtasks * subtasks) + "m";
        Map.of(
                        "parallelism.default",
                        String.valueOf(subtasks),
                        "taskmanager.numberOfTaskSlots",
                        String.valueOf(subtasks),
                        "taskmanager.memory.network.min",
                        network,
                        "taskmanager.memory.network.max",
                        network,
                        "taskmanager.memory.managed.size",
                        "512m",
                        "rest.bind-port",
                        settings.getOrDefault("rest.port", "0"),
                        "io.tmp.dirs",
                        scratch.toString(),
                        "web.tmpdir",
                        scratch.toString(),
                        "heartbeat.timeout",
                        "10 min",
                        "pekko.ask.timeout",
                        "2 min")
                .forEach(configuration::setString);
        configuration.set(PipelineOptions.OBJECT_REUSE, true).set(PipelineOptions.GENERIC_TYPES, false);
        settings.forEach(configuration::setString);
        environment = new StreamExecutionEnvironment(configuration);
    }

    public static int parallelism(Map<String, String> settings, int otherwise) {
        return Configuration.fromMap(settings)
                .getOptional(CoreOptions.DEFAULT_PARALLELISM)
                .orElse(otherwise);
    }

    public StreamExecutionEnvironment environment() {
        return environment;
    }

    /** Runs the job to its end, and tells of each failure that Flink restarts it from. Ctrl-C stops it cleanly. */
    public JobExecutionResult run(String name, Consumer<Throwable> onRestart) throws Exception {
        requireOwnAddress();
        StreamGraph graph = environment.getStreamGraph();
        graph.setJobName(name);
        JobGraph job = graph.getJobGraph();
        Configuration merged = new Configuration(configuration);
        merged.addAll((Configuration) environment.getConfiguration());
        MiniCluster cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(merged)
                .setNumSlotsPerTaskManager(merged.get(TaskManagerOptions.NUM_TASK_SLOTS))
                .setRpcServiceSharing(RpcServiceSharing.SHARED)
                .build());
        OnExit stopping = new OnExit(() -> stop(cluster, job));
        try (stopping) {
            cluster.start();
            cluster.submitJob(job).get();
            CompletableFuture<JobResult> result = cluster.requestJobResult(job.getJobID());
            for (long told = 0; ; ) {
                try {
                    return result.get(1, TimeUnit.SECONDS)
                            .toJobExecutionResult(getClass().getClassLoader());
                } catch (TimeoutException e) {
                    ErrorInfo failure =
                            cluster.getExecutionGraph(job.getJobID()).get().getFailureInfo();
                    if (failure != null && failure.getTimestamp() != told && !result.isDone()) {
                        told = failure.getTimestamp();
                        onRestart.accept(failure.getException()
                                .deserializeError(getClass().getClassLoader()));
                    }
                }
            }
        }
    }

    private static void requireOwnAddress() throws IOException {
        try {
            InetAddress.getLocalHost();
        } catch (UnknownHostException e) {
            String name = String.valueOf(e.getMessage()).replaceFirst(":.*", "");
            throw new IOException(
                    "Flink needs an address for this machine's name, and there is none; add the line '127.0.0.1 " + name
                            + "' to /etc/hosts, or to a file named by JAVA_OPTS=-Djdk.net.hosts.file=FILE",
                    e);
        }
    }

    /** Stopping with a savepoint commits all that was emitted. Failing that, cancelling at least aborts the open transactions. */
    private void stop(MiniCluster cluster, JobGraph job) {
        if (cluster.isRunning() && OnExit.isExiting()) {
            configuration
                    .getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                    .ifPresent(folder -> await(
                            cluster.stopWithSavepoint(job.getJobID(), folder, false, SavepointFormatType.NATIVE)));
            await(cluster.cancelJob(job.getJobID())
                    .thenCompose(acknowledged -> cluster.requestJobResult(job.getJobID())));
        }
        await(cluster.closeAsync());
    }

    private static void await(CompletableFuture<?> step) {
        step.handle((value, failure) -> true)
                .completeOnTimeout(false, STOP_SECONDS, TimeUnit.SECONDS)
                .join();
    }
}
