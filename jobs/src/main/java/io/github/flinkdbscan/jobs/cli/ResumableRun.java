package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.FullDisk;
import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.jobs.flink.StateDirectory;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StreamConsole;
import io.github.flinkdbscan.jobs.stream.StreamJob;
import io.github.flinkdbscan.kafka.client.TopicIdentity;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.source.Stop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A stream job on embedded Flink that carries on from its state directory. */
final class ResumableRun {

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

    /** Makes the job, given the checkpoint that the directory resumes from. */
    interface Planner {
        StreamJob plan(Optional<SavedCheckpoint> resumed) throws IOException, InterruptedException;
    }

    /** {@code range} is the job's --from and --until, as text. The console is asked for once the job is planned. */
    void run(Planner planner, String range, Supplier<StreamConsole> console) throws Exception {
        try (Scratch scratch = new Scratch();
                StateDirectory state =
                        new StateDirectory(stateDir == null ? scratch.path().resolve("state") : stateDir)) {
            StreamJob planned = planner.plan(state.latest());
            StreamJob job = planned.withRun(planned.run().succeeding(state.token()));
            requireSameRun(job, range, state);
            requireSameTopic(job.input(), state);
            if (state.has(StateDirectory.FINISHED)) {
                Usage.note(
                        "The run in " + stateDir
                                + " reached its --until, so there is nothing to resume; use another --state-dir to start anew.");
                return;
            }
            job.run().reserveName(job.access(), job.input());
            job.prepareTopics();
            Usage.note(
                    stateDir == null
                            ? "There is no --state-dir, so this run won't resume after it stops."
                            : state.latest()
                                    .map(checkpoint -> "Resuming from "
                                            + checkpoint.location().replaceFirst("^file://", ""))
                                    .orElse("Keeping state in " + stateDir));
            try {
                execute(job.withStart(firstStart(job, state)), state, scratch.path(), console.get());
            } catch (Exception e) {
                throw scratch.explained(
                        stateDir == null
                                ? e
                                : FullDisk.explained(
                                        e, stateDir, "the --state-dir " + stateDir, "move it to a larger disk"));
            }
            if (!OnExit.isExiting()) {
                state.remember(StateDirectory.FINISHED, "");
            }
        }
    }

    /** A checkpoint holds where each partition starts and stops, and transactions that go by the job's name. */
    private void requireSameRun(StreamJob job, String range, StateDirectory state) throws IOException {
        String asked = "--input-topic " + job.input().name() + " --output-topic "
                + job.topics().output() + " --name " + job.name() + " " + range;
        String saved = state.remember(StateDirectory.RUN, asked);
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
        // The default follows the machine's cores, and a resume must not rescale unasked.
        state.latest().ifPresent(saved -> settings.put("parallelism.default", String.valueOf(saved.parallelism())));
        settings.putAll(flinkSettings);
        // A savepoint on the command line starts the first run; after that the directory's own checkpoint is newer.
        if (state.latest().isPresent()) {
            settings.putAll(state.flinkSettings());
        }
        EmbeddedFlink flink = job.embeddedFlink(scratch, settings);
        job.addTo(flink.environment());
        job.risks(flink.environment().getConfiguration()).forEach(Usage::note);
        Usage.note("Clustering '" + job.input().name() + "' into '"
                + job.topics().output() + "', with rejects in '" + job.topics().rejects() + "'.");

        RunObserver observer = new RunObserver(state, console, job.stop() != Stop.NEVER);
        Report report = observer.whole(flink.run(job.name(), observer));
        if (!OnExit.isExiting()) {
            console.end(report);
            StreamConsole.requireOutput(report, job.topics().rejects());
        }
    }
}
