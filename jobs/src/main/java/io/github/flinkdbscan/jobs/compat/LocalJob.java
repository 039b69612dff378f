package io.github.flinkdbscan.jobs.compat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.api.common.accumulators.AccumulatorHelper;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.accumulators.StringifiedAccumulatorResult;
import org.apache.flink.runtime.checkpoint.AbstractCheckpointStats;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.checkpoint.RestoredCheckpointStats;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecution;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionJobVertex;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.executiongraph.IOMetrics;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.jspecify.annotations.Nullable;

/** One job on a {@link LocalCluster} of its own. */
public final class LocalJob {
    /**
     * How the job stands.
     *
     * @param restart the last failure after which Flink started it again, if there was one
     * @param checkpointed whether it has completed a checkpoint
     * @param restoredId that of the checkpoint that it was last restored from, or 0
     * @param bytesSent by the names of the tasks, what their finished subtasks have sent to others
     */
    public record Status(
            boolean running,
            Map<String, Object> accumulators,
            @Nullable Restart restart,
            boolean checkpointed,
            long restoredId,
            List<FinishedTask> finished,
            Map<String, Long> bytesSent) {}

    /**
     * A subtask that has reached the end of its input.
     *
     * @param lastCheckpoint the last that completed before that, and so the last that holds its state
     * @param accumulators its own, as text
     */
    public record FinishedTask(String attempt, long lastCheckpoint, Map<String, String> accumulators) {}

    /** A failure that the job outlived, with its time in epoch milliseconds. */
    public record Restart(long at, Throwable cause) {}

    private final JobGraph job;
    private final LocalCluster cluster;

    /** Takes the job that was built in the environment. */
    public LocalJob(String name, StreamExecutionEnvironment environment, LocalCluster cluster) {
        StreamGraph graph = environment.getStreamGraph();
        graph.setJobName(name);
        job = graph.getJobGraph();
        this.cluster = cluster;
    }

    /** The name of the folder that its checkpoints go in. Its savepoints' names have the first six characters. */
    public String id() {
        return job.getJobID().toHexString();
    }

    /** Returns the job's end, as a way to get its accumulators or its failure. */
    public CompletableFuture<Callable<Map<String, Object>>> start() throws Exception {
        cluster.get().submitJob(job).get();
        return cluster.get()
                .requestJobResult(job.getJobID())
                .thenApply(result -> () ->
                        result.toJobExecutionResult(getClass().getClassLoader()).getAllAccumulatorResults());
    }

    public CompletableFuture<Status> status() {
        return cluster.get().getExecutionGraph(job.getJobID()).thenApply(this::statusOf);
    }

    private Status statusOf(AccessExecutionGraph graph) {
        ClassLoader classes = getClass().getClassLoader();
        ErrorInfo failure = graph.getFailureInfo();
        boolean outlived = graph.getState() != JobStatus.FAILING && graph.getState() != JobStatus.FAILED;
        CheckpointStatsSnapshot checkpoints = graph.getCheckpointStatsSnapshot();
        RestoredCheckpointStats restored = checkpoints == null ? null : checkpoints.getLatestRestoredCheckpoint();
        try {
            return new Status(
                    graph.getState() == JobStatus.RUNNING,
                    AccumulatorHelper.deserializeAndUnwrapAccumulators(graph.getAccumulatorsSerialized(), classes),
                    failure != null && outlived
                            ? new Restart(
                                    failure.getTimestamp(),
                                    failure.getException().deserializeError(classes))
                            : null,
                    checkpoints != null && checkpoints.getCounts().getNumberOfCompletedCheckpoints() > 0,
                    restored == null ? 0 : restored.getCheckpointId(),
                    checkpoints == null ? List.of() : finishedIn(graph, checkpoints),
                    bytesSentIn(graph));
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("the job's counts can't be read", e);
        }
    }

    private static Map<String, Long> bytesSentIn(AccessExecutionGraph graph) {
        Map<String, Long> sent = new HashMap<>();
        for (AccessExecutionJobVertex task : graph.getVerticesTopologically()) {
            for (AccessExecutionVertex subtask : task.getTaskVertices()) {
                IOMetrics traffic = subtask.getCurrentExecutionAttempt().getIOMetrics();
                sent.merge(task.getName(), traffic == null ? 0 : traffic.getNumBytesOut(), Long::sum);
            }
        }
        return sent;
    }

    private static List<FinishedTask> finishedIn(AccessExecutionGraph graph, CheckpointStatsSnapshot checkpoints) {
        List<FinishedTask> finished = new ArrayList<>();
        for (AccessExecutionVertex vertex : graph.getAllExecutionVertices()) {
            AccessExecution task = vertex.getCurrentExecutionAttempt();
            if (task.getState() == ExecutionState.FINISHED) {
                long last = checkpoints.getHistory().getCheckpoints().stream()
                        .filter(checkpoint -> checkpoint.getStatus().isCompleted()
                                && checkpoint.getLatestAckTimestamp()
                                        <= task.getStateTimestamp(ExecutionState.FINISHED))
                        .mapToLong(AbstractCheckpointStats::getCheckpointId)
                        .max()
                        .orElse(0);
                finished.add(new FinishedTask(
                        task.getAttemptId().toString(),
                        last,
                        Arrays.stream(task.getUserAccumulatorsStringified())
                                .collect(Collectors.toMap(
                                        StringifiedAccumulatorResult::getName,
                                        StringifiedAccumulatorResult::getValue))));
            }
        }
        return finished;
    }

    public CompletableFuture<String> stopWithSavepoint(String folder) {
        return cluster.get().stopWithSavepoint(job.getJobID(), folder, false, SavepointFormatType.NATIVE);
    }

    /** Completes once the job has ended. */
    public CompletableFuture<Void> cancel() {
        return cluster.get()
                .cancelJob(job.getJobID())
                .thenCompose(acknowledged -> cluster.get().requestJobResult(job.getJobID()))
                .thenAccept(result -> {});
    }
}
