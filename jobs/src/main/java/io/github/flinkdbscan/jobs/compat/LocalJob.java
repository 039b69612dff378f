package io.github.flinkdbscan.jobs.compat;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.common.accumulators.AccumulatorHelper;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.RpcServiceSharing;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.jspecify.annotations.Nullable;

/** One job on a Flink cluster of its own in this process. */
public final class LocalJob {
    /**
     * How the job stands.
     *
     * @param restart the last failure after which Flink started it again, if there was one
     */
    public record Status(
            boolean running,
            Map<String, Object> accumulators,
            @Nullable Restart restart) {}

    /** A failure that the job outlived, with its time in epoch milliseconds. */
    public record Restart(long at, Throwable cause) {}

    private final JobGraph job;
    private final MiniCluster cluster;

    /** Takes the job that was built in the environment. The environment's settings win over the given ones. */
    public LocalJob(String name, StreamExecutionEnvironment environment, Configuration settings) {
        StreamGraph graph = environment.getStreamGraph();
        graph.setJobName(name);
        job = graph.getJobGraph();
        Configuration merged = new Configuration(settings);
        merged.addAll((Configuration) environment.getConfiguration());
        cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(merged)
                .setNumSlotsPerTaskManager(merged.get(TaskManagerOptions.NUM_TASK_SLOTS))
                .setRpcServiceSharing(RpcServiceSharing.SHARED)
                .build());
    }

    /** Returns the job's end, as a way to get its accumulators or its failure. */
    public CompletableFuture<Callable<Map<String, Object>>> start() throws Exception {
        cluster.start();
        cluster.submitJob(job).get();
        return cluster.requestJobResult(job.getJobID())
                .thenApply(result -> () ->
                        result.toJobExecutionResult(getClass().getClassLoader()).getAllAccumulatorResults());
    }

    public CompletableFuture<Status> status() {
        return cluster.getExecutionGraph(job.getJobID()).thenApply(this::statusOf);
    }

    private Status statusOf(AccessExecutionGraph graph) {
        ClassLoader classes = getClass().getClassLoader();
        ErrorInfo failure = graph.getFailureInfo();
        boolean outlived = graph.getState() != JobStatus.FAILING && graph.getState() != JobStatus.FAILED;
        try {
            return new Status(
                    graph.getState() == JobStatus.RUNNING,
                    AccumulatorHelper.deserializeAndUnwrapAccumulators(graph.getAccumulatorsSerialized(), classes),
                    failure != null && outlived
                            ? new Restart(
                                    failure.getTimestamp(),
                                    failure.getException().deserializeError(classes))
                            : null);
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("the job's counts can't be read", e);
        }
    }

    public boolean isClusterRunning() {
        return cluster.isRunning();
    }

    public CompletableFuture<String> stopWithSavepoint(String folder) {
        return cluster.stopWithSavepoint(job.getJobID(), folder, false, SavepointFormatType.NATIVE);
    }

    /** Completes once the job has ended. */
    public CompletableFuture<Void> cancel() {
        return cluster.cancelJob(job.getJobID())
                .thenCompose(acknowledged -> cluster.requestJobResult(job.getJobID()))
                .thenAccept(result -> {});
    }

    public CompletableFuture<Void> closeCluster() {
        return cluster.closeAsync();
    }
}
