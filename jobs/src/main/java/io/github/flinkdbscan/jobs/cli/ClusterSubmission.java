package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.compat.ClusterSettings;
import io.github.flinkdbscan.jobs.compat.Failover;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StreamConsole;
import io.github.flinkdbscan.jobs.stream.Checkpointing;
import io.github.flinkdbscan.jobs.stream.StreamJob;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Hands a stream job to the Flink cluster that the job jar was given to. */
final class ClusterSubmission {
    private static final String HOW_TO_RESUME =
            "Resume from its last savepoint or checkpoint, as with 'flink run -s PATH'";

    private ClusterSubmission() {}

    static void submit(
            StreamJob planned, Map<String, String> flinkSettings, FirstRun first, Supplier<StreamConsole> console)
            throws Exception {
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.getExecutionEnvironment(Configuration.fromMap(flinkSettings));
        Configuration remote = new Configuration();
        try {
            remote = ClusterSettings.fetch((Configuration) env.getConfiguration());
        } catch (ExecutionException | TimeoutException e) {
            Usage.note(
                    "warning: the cluster's settings can't be read, so only this client's count: " + Usage.explain(e));
        }
        Checkpointing.inherit(env, remote);
        if (!remote.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                && env.getConfiguration()
                        .getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                        .isEmpty()) {
            throw new IOException(
                    "execution.checkpointing.dir is not set, so checkpoints would fail and no output be committed;"
                            + " set it in the cluster, or add -Dexecution.checkpointing.dir=URL with a folder that every machine reaches");
        }
        StreamJob job = env.getConfiguration()
                        .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
                        .isPresent()
                ? planned
                : startedAnew(planned, first, env);
        // In application mode the job holds the name itself. A wait for it here would hold up the JobManager.
        if (!Failover.isInApplicationMode(env)) {
            job.run().reserveName(job.access(), job.input());
        }
        job.prepareTopics();
        job.addTo(env);
        job.risks(env.getConfiguration()).forEach(Usage::note);
        JobExecutionResult result = env.execute(job.name());
        if (result.isJobExecutionResult()) {
            console.get()
                    .end(
                            new Report(result.getAllAccumulatorResults()),
                            job.topics().rejects());
        }
    }

    private static StreamJob startedAnew(StreamJob job, FirstRun first, StreamExecutionEnvironment env)
            throws IOException, InterruptedException {
        if (!Failover.mayRestoreUnasked(env)) {
            first.requireNew(job, HOW_TO_RESUME);
            return first.settle(job);
        }
        // Only the running job learns whether it was restored, so the refusal is left to it.
        Optional<String> refusal = first.refusal(job, HOW_TO_RESUME);
        return refusal.isPresent() ? job.withRun(job.run().refusedIfNew(refusal.get())) : first.settle(job);
    }
}
