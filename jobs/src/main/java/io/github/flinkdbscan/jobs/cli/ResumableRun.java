package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.Observer;
import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.jobs.flink.StateDirectory;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StreamConsole;
import io.github.flinkdbscan.jobs.stream.StreamJob;
import io.github.flinkdbscan.kafka.client.TopicIdentity;
import io.github.flinkdbscan.kafka.source.InputTopic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A stream job on embedded Flink that carries on from its state directory. */
final class ResumableRun {
    private static final String FINISHED = "finished";
    private static final Map<String, String> RESTARTS = Map.of(
            "restart-strategy.type", "exponential-delay",
            "restart-strategy.exponential-delay.max-backoff", "10 s",
            "restart-strategy.exponential-delay.reset-backoff-threshold", "5 min",
            "restart-strategy.exponential-delay.attempts-before-reset-backoff", "10");

    private final @Nullable Path stateDir;
    private final Map<String, String> flinkSettings;

    /** With no directory, checkpoints serve only this run's own restarts. */
    ResumableRun(@Nullable Path stateDir, Map<String, String> flinkSettings) {
        this.stateDir = stateDir;
        this.flinkSettings = flinkSettings;
    }

    /** {@code range} is the job's --from and --until, as text. */
    void run(StreamJob job, String range, StreamConsole console) throws Exception {
        try (Scratch scratch = new Scratch();
                StateDirectory state =
                        new StateDirectory(stateDir == null ? scratch.path().resolve("state") : stateDir)) {
            requireSameRun(job, range, state);
            requireSameTopic(job.input(), state);
            if (state.has(FINISHED)) {
                Usage.note(
                        "The run in " + stateDir
                                + " reached its --until, so there is nothing to resume; use another --state-dir to start anew.");
                return;
            }
            Usage.note(
                    stateDir == null
                            ? "There is no --state-dir, so this run won't resume after it stops."
                            : state.latestCheckpoint()
                                    .map(checkpoint -> "Resuming from " + checkpoint)
                                    .orElse("Keeping state in " + stateDir));
            execute(job.withStart(firstStart(job, state)), state, scratch.path(), console);
            if (!OnExit.isExiting()) {
                state.remember(FINISHED, "");
            }
        }
    }

    /** A checkpoint holds where each partition starts and stops, and transactions that go by the job's name. */
    private void requireSameRun(StreamJob job, String range, StateDirectory state) throws IOException {
        String asked = "--input-topic " + job.input().name() + " --output-topic "
                + job.topics().output() + " --name " + job.name() + " " + range;
        String saved = state.remember("run", asked);
        if (!saved.equals(asked)) {
            throw new IOException("--state-dir " + stateDir + " is that of [" + saved + "], not of [" + asked + "]");
        }
    }

    /** The checkpoints know this too, but there may be none yet. */
    private static void requireSameTopic(InputTopic input, StateDirectory state) throws IOException {
        String now = input.identity().cluster() + "\n" + input.identity().topic();
        List<String> saved = state.remember("topic-id", now).lines().toList();
        input.requireContinues(new TopicIdentity(saved.get(0), saved.get(saved.size() - 1)));
        state.replace("topic-id", now);
    }

    /** Where the directory's first run started, which matters if that was killed before any checkpoint. */
    private static Map<TopicPartition, Long> firstStart(StreamJob job, StateDirectory state) throws IOException {
        String offsets = job.input().start().entrySet().stream()
                .map(offset -> offset.getKey().partition() + " " + offset.getValue())
                .collect(Collectors.joining("\n"));
        Map<TopicPartition, Long> start = new HashMap<>();
        job.input().start().keySet().forEach(partition -> start.put(partition, 0L));
        state.remember("start-offsets", offsets)
                .lines()
                .map(line -> line.split(" ", 2))
                .forEach(pair -> start.put(
                        new TopicPartition(job.input().name(), Integer.parseInt(pair[0])), Long.valueOf(pair[1])));
        return start;
    }

    private void execute(StreamJob job, StateDirectory state, Path scratch, StreamConsole console) throws Exception {
        Map<String, String> settings = new HashMap<>(RESTARTS);
        settings.putAll(state.flinkSettings());
        state.parallelism().ifPresent(saved -> settings.put("parallelism.default", saved.toString()));
        settings.putAll(flinkSettings);
        // A savepoint on the command line starts the first run; after that the directory's own checkpoint is newer.
        if (state.latestCheckpoint().isPresent()) {
            settings.putAll(state.flinkSettings());
        }
        EmbeddedFlink flink = job.embeddedFlink(scratch, settings);
        job.addTo(flink.environment());
        job.risks(flink.environment().getConfiguration()).forEach(Usage::note);
        Usage.note("Clustering '" + job.input().name() + "' into '"
                + job.topics().output() + "', with rejects in '" + job.topics().rejects() + "'.");

        Report report = flink.run(job.name(), new Observer() {
            @Override
            public void progress(Report soFar) {
                console.progress(soFar);
            }

            @Override
            public void restarting(Throwable failure) {
                Usage.note("warning: restarting from the last checkpoint: " + Usage.explain(failure));
            }

            @Override
            public void stopped(Report soFar) {
                console.end(soFar);
            }
        });
        if (!OnExit.isExiting()) {
            console.end(report);
            StreamConsole.requireOutput(report, job.topics().rejects());
        }
    }
}
