package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Refuses a restore that would drop the state of a stage, in terms of the flag that did it. Flink would refuse it too, but its
 * advice is to drop that state, and with it every open window or uncommitted record.
 */
public final class SavedStages {
    /** A stage, whether a job has it, and what the user must do to get it back. */
    private record Stage(String uid, Predicate<StreamJob> isIn, String remedy) {}

    private static final String BOUNDED =
            "may have ends of tracks that wait for the end of the input, so resume with --until end";

    /** These hold the open windows, so they are never dropped, whatever Flink is allowed. */
    private static final List<Stage> OF_WINDOWS = List.of(
            new Stage("dbscan-cluster", job -> !job.spec().isTiled(), "has no tiles, so resume without --tile-size"),
            new Stage("dbscan-tile-cluster", job -> job.spec().isTiled(), "has tiles, so resume with its --tile-size"),
            new Stage(
                    "dbscan-admit",
                    job -> job.spec().isTiled() || job.spec().latestPerId(),
                    "has each id's latest position, so resume with --latest-per-id"));

    private static final List<Stage> OF_OUTPUTS = List.of(
            new Stage(
                    JobSinks.ASSIGNMENTS,
                    job -> job.topics().writesAssignments(),
                    "may have assignments to commit, so resume without --emit none"),
            new Stage(
                    JobSinks.SUMMARIES,
                    job -> job.topics().summaries() != null,
                    "has summaries, so resume with --summary-topic"),
            new Stage(
                    JobSinks.ALERTS, job -> job.topics().alerts() != null, "has alerts, so resume with --alert-topic"),
            new Stage(
                    JobSinks.TOTALS,
                    job -> job.topics().totals() != null,
                    "may have totals to commit, so resume with --totals-topic"),
            new Stage(
                    "dbscan-describe",
                    SavedStages::summarises,
                    "has summaries, so resume with its --summary-topic or --track"),
            new Stage(
                    "dbscan-extents",
                    SavedStages::summarises,
                    "has summaries, so resume with its --summary-topic or --track"),
            new Stage("dbscan-track", job -> job.spec().tracking() != null, "has tracks, so resume with --track"),
            new Stage(JobSinks.endsOf(JobSinks.SUMMARIES), JobSinks::findsItsEnd, BOUNDED),
            new Stage(JobSinks.endsOf(JobSinks.ALERTS), JobSinks::findsItsEnd, BOUNDED));

    private SavedStages() {}

    private static boolean summarises(StreamJob job) {
        return job.topics().summaries() != null
                || job.topics().alerts() != null
                || (job.spec().tracking() != null && job.topics().writesAssignments());
    }

    /** With {@code mayDropOutputs} the user has told Flink to ignore state that no stage claims. */
    public static void requireAllIn(StreamJob job, SavedCheckpoint saved, boolean mayDropOutputs) throws IOException {
        for (Stage stage : Stream.concat(OF_WINDOWS.stream(), mayDropOutputs ? Stream.empty() : OF_OUTPUTS.stream())
                .toList()) {
            if (saved.uids().contains(stage.uid()) && !stage.isIn().test(job)) {
                throw new IOException(
                        "the saved state " + stage.remedy()
                                + ". To change that, start without the state, with --accept start-over and --from the first window that is not yet written");
            }
        }
    }

    /** Tells the stages what state before format 3 can't, so that they make no summary from the rest of a half emitted window. */
    static void noteIfSummariesAreNew(StreamExecutionEnvironment env) {
        env.getConfiguration()
                .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
                .flatMap(SavedCheckpoint::readIfReachable)
                .filter(saved -> Stream.of(JobSinks.SUMMARIES, JobSinks.ALERTS, JobSinks.TRACKED)
                        .noneMatch(saved.uids()::contains))
                .ifPresent(saved ->
                        env.configure(Configuration.fromMap(Map.of("dbscan.saved-state-lacks-summaries", "true"))));
    }
}
