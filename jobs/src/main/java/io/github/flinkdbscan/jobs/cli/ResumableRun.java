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
import io.github.flinkdbscan.kafka.client.NameLease;
import io.github.flinkdbscan.kafka.client.TopicIdentity;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.source.Stop;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A stream job on embedded Flink that carries on from its state directory. */
final class ResumableRun {

    private static final Map<String, String> RESTARTS = Map.of(
            "restart-strategy.type", "exponential-delay",
            "restart-strategy.exponential-delay.max-backoff", "10 s",
            "restart-strategy.exponential-delay.reset-backoff-threshold", "5 min",
            "restart-strategy.exponential-delay.attempts-before-reset-backoff", "10");

    private static final String HOW_TO_RESUME =
            "Name the folder of its state with --state-dir, or its savepoint with -Dexecution.state-recovery.path";

    private final @Nullable Path stateDir;
    private final Map<String, String> flinkSettings;
    private final FirstRun first;

    /** The directory is null if the user named none. */
    ResumableRun(@Nullable Path stateDir, Map<String, String> flinkSettings, FirstRun first) {
        this.stateDir = stateDir;
        this.flinkSettings = flinkSettings;
        this.first = first;
    }

    /** Makes the job, given the checkpoint that the directory resumes from. */
    interface Planner {
        StreamJob plan(Optional<SavedCheckpoint> resumed) throws IOException, InterruptedException;
    }

    /** {@code range} is the job's --from and --until, as text. The console is asked for once the job is planned. */
    void run(InputTopic input, String name, Planner planner, String range, Supplier<StreamConsole> console)
            throws Exception {
        try (Scratch scratch = new Scratch();
                StateDirectory state = open(input, name, scratch)) {
            if (!first.startsOver()) {
                state.load();
            }
            StreamJob planned = planner.plan(state.latest());
            StreamJob job = planned.withRun(planned.run().succeeding(state.token()));
            String asked = "--input-topic " + input.name() + " --output-topic "
                    + job.topics().output() + " --name " + name + " " + range;
            if (!first.startsOver() && !continues(job, asked, state)) {
                return;
            }
            job = settled(job, state);
            job.run().reserveName(job.access(), job.input());
            begin(job, asked, state);
            job.prepareTopics();
            try {
                execute(job, state, scratch.path(), console.get());
            } catch (Exception e) {
                String cause = Usage.explain(e);
                // The library's refusal of other settings can't name the command's flag.
                if (cause.endsWith("start without the state")) {
                    throw new IOException(cause + ", with --accept start-over", e);
                }
                throw scratch.explained(
                        keepsState()
                                ? FullDisk.explained(
                                        e, state.path(), "the --state-dir " + state.path(), "move it to a larger disk")
                                : e);
            }
            if (!OnExit.isExiting()) {
                state.remember(StateDirectory.FINISHED, "");
            }
        }
    }

    /** A user who gives Flink a folder for checkpoints also says which one to resume from. */
    private boolean keepsState() {
        return !Configuration.fromMap(flinkSettings).contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                || stateDir != null;
    }

    private Optional<String> savepoint() {
        return Configuration.fromMap(flinkSettings).getOptional(StateRecoveryOptions.SAVEPOINT_PATH);
    }

    private StateDirectory open(InputTopic input, String name, Scratch scratch) throws IOException {
        if (stateDir != null || !keepsState()) {
            return new StateDirectory(
                    stateDir != null ? stateDir : scratch.path().resolve("state"));
        }
        try {
            return new StateDirectory(StateDirectory.usual(input.identity().cluster(), name));
        } catch (StateDirectory.InUse e) {
            throw new NameLease.Taken(name);
        }
    }

    /** Fails unless the job may go on from what the directory holds. Returns false if there is nothing left for it to do. */
    private boolean continues(StreamJob job, String asked, StateDirectory state)
            throws IOException, InterruptedException {
        String saved = state.read(StateDirectory.RUN).orElse("");
        if (!saved.equals(asked) && state.latest().isEmpty() && !state.has(StateDirectory.FINISHED)) {
            // A run that ended before its first checkpoint binds no other.
            state.clear();
        } else if (!saved.equals(asked)) {
            // A checkpoint holds where each partition starts and stops, and transactions that go by the job's name.
            throw new IOException("the state in " + state.path() + " is that of [" + saved + "], not of [" + asked
                    + "]; give this job a " + (stateDir == null ? "--name" : "--state-dir")
                    + " of its own, or add --accept start-over to discard that state");
        }
        // The checkpoints know this too, but there may be none yet.
        state.read(StateDirectory.TOPIC)
                .map(note -> note.lines().toList())
                .ifPresent(ids -> job.input().requireContinues(new TopicIdentity(ids.get(0), ids.get(ids.size() - 1))));
        if (state.latest().isPresent()
                && savepoint().isPresent()
                && !state.read(StateDirectory.SAVEPOINT)
                        .orElse(savepoint().get())
                        .equals(savepoint().get())) {
            throw new IOException("the state in " + state.path() + " does not come from "
                    + savepoint().get()
                    + "; leave that savepoint out to resume, or add --accept start-over to discard that state");
        }
        if (state.has(StateDirectory.FINISHED)) {
            String over = "run in " + state.path()
                    + " reached its --until, so there is nothing to resume; add --accept start-over to write its output again";
            // Whoever names no folder may not know of that run, and would take the exit status for new output.
            if (stateDir == null) {
                throw new IOException("the " + over);
            }
            Usage.note("The " + over + ".");
            return false;
        }
        if (state.latest().isEmpty() && savepoint().isEmpty()) {
            first.requireNew(job, HOW_TO_RESUME);
        }
        return true;
    }

    /** A run that has no checkpoint starts where the directory's first did, which may have been killed before it made one. */
    private StreamJob settled(StreamJob job, StateDirectory state) throws IOException, InterruptedException {
        Optional<String> offsets = first.startsOver() ? Optional.empty() : state.read(StateDirectory.START);
        Map<TopicPartition, Long> start = new HashMap<>(job.input().start());
        if (offsets.isPresent()) {
            start.replaceAll((partition, offset) -> 0L);
            offsets.get()
                    .lines()
                    .map(line -> line.split(" ", 2))
                    .forEach(pair -> start.put(
                            new TopicPartition(job.input().name(), Integer.parseInt(pair[0])), Long.valueOf(pair[1])));
        }
        StreamJob same = job.withStart(job.input().from(start), job.rules());
        return state.latest().isPresent() || savepoint().isPresent() ? same : first.settle(same);
    }

    /** Nothing can refuse the job from here on, so the directory becomes that of this run. */
    private void begin(StreamJob job, String asked, StateDirectory state) throws IOException {
        if (first.startsOver()) {
            if (savepoint().isPresent() && state.holds(savepoint().get())) {
                throw new IOException("--accept start-over would delete "
                        + savepoint().orElseThrow() + "; copy it out of " + state.path() + " first");
            }
            state.clear();
        }
        state.replace(StateDirectory.RUN, asked);
        state.replace(
                StateDirectory.TOPIC,
                job.input().identity().cluster() + "\n" + job.input().identity().topic());
        state.remember(
                StateDirectory.START,
                job.input().start().entrySet().stream()
                        .map(offset -> offset.getKey().partition() + " " + offset.getValue())
                        .collect(Collectors.joining("\n")));
        if (state.latest().isEmpty()) {
            state.replace(StateDirectory.SAVEPOINT, savepoint().orElse(""));
        }
        Usage.note(
                !keepsState()
                        ? "The checkpoints go to execution.checkpointing.dir, so this run resumes only with -Dexecution.state-recovery.path."
                        : state.latest()
                                .map(checkpoint ->
                                        "Resuming from " + checkpoint.location().replaceFirst("^file://", ""))
                                .orElse("Keeping state in " + state.path()));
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
            console.end(report, job.topics().rejects());
        }
    }
}
