package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ShellWords;
import io.github.flinkdbscan.formats.output.OutputFile;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.jobs.capture.Capturing;
import io.github.flinkdbscan.jobs.capture.Manifest;
import io.github.flinkdbscan.jobs.capture.SavedSchemas;
import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.flink.StateDirectory;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.source.JobStart;
import io.github.flinkdbscan.kafka.source.TopicSample;
import io.github.flinkdbscan.kafka.time.DelaySteps;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code capture}. */
@Command(
        name = "capture",
        preprocessor = ConfigFlag.class,
        description =
                "Saves a span of a topic with its schemas and the job's settings, for 'replay'. It takes the options of stream.",
        footer =
                "%nExample:%n  flink-dbscan capture --config job.conf --from 2026-03-01T08:00:00Z --until 2026-03-01T08:30:00Z --output case")
public final class CaptureCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private KafkaFlags kafka;

    @Option(names = "--input-topic", required = true, paramLabel = "TOPIC", description = "The job's input.")
    private String inputTopic = "";

    @Option(names = "--output", required = true, paramLabel = "DIR", description = "A folder that is new or empty.")
    private Path output = Path.of("");

    @Mixin
    private ClusterFlags cluster;

    @Mixin
    private TimeFlags time;

    @Mixin
    private InputFlags input;

    @Mixin
    SourceFlag source;

    @Mixin
    private SchemaFlags schemas;

    @Mixin
    ConfigFlag config;

    /** So that a job's own command line can be pasted. */
    @Option(
            names = {
                "--rejects-topic",
                "--summary-topic",
                "--alert-topic",
                "--totals-topic",
                "--output-key",
                "--output-format",
                "--engine",
                "--device",
                "--algorithm",
                "--device-memory"
            },
            hidden = true)
    List<String> onlyForStream = new ArrayList<>();

    // These three also lead to the job's state folder, which has its delay.
    @Option(names = "--output-topic", hidden = true)
    private String outputTopic = "";

    @Option(names = "--name", hidden = true)
    private @Nullable String name;

    @Option(names = "--state-dir", hidden = true)
    private @Nullable Path stateDir;

    @Option(names = "--at-least-once", hidden = true)
    boolean atLeastOnce;

    @Override
    public Integer call() throws Exception {
        ClusterSpec asked = Usage.check(
                spec, () -> cluster.spec(input.fields(), input.conditions(), EngineOptions.of(EngineKind.AUTO)));
        InputOptions options = Usage.check(spec, () -> input.options(asked, null));
        TimeRules rules =
                Usage.check(spec, () -> time.rules(asked, options.times().zone()));
        if (asked.windows().isAll() || rules.from() == Long.MIN_VALUE || rules.until() == Long.MAX_VALUE) {
            throw new ParameterException(
                    spec.commandLine(),
                    "a capture needs the job's --window, and --from and --until as times, such as 2026-03-01T08:00:00Z");
        }
        Path target = OutputFile.resolved(output);
        if (Files.exists(target) && !(Files.isDirectory(target) && FileUtils.isEmptyDirectory(target.toFile()))) {
            throw new ParameterException(
                    spec.commandLine(), output + " exists, and is not an empty folder; name another");
        }
        // It appears whole or not at all.
        Path draft = Files.createDirectories(target.resolveSibling(".flink-dbscan-" + UUID.randomUUID() + ".part"));
        OnExit cleanup = new OnExit(() -> FileUtils.deleteQuietly(draft.toFile()));
        try (cleanup) {

            Manifest manifest = capture(asked, options, rules, draft);
            Files.deleteIfExists(target);
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            manifest.doubts().forEach(Usage::warn);
            Usage.note("Saved "
                    + manifest.partitions().stream()
                            .mapToLong(Manifest.Partition::messages)
                            .sum() + " messages, for the windows from "
                    + manifest.from() + " until " + manifest.until() + ". Next: " + ShellWords.quoted(Usage.program())
                    + " replay "
                    + ShellWords.quoted(output.toString()) + " --expect "
                    + ShellWords.quoted(output.resolve("expected.jsonl").toString()) + " --update");
        }
        return 0;
    }

    private Manifest capture(ClusterSpec asked, InputOptions options, TimeRules rules, Path folder)
            throws IOException, InterruptedException {
        KafkaAccess access = kafka.access();
        try (Topics topics = new Topics(access)) {
            InputTopic topic = InputTopic.toRead(topics, inputTopic, time.start(rules), false);
            Registry registry = schemas.registry(spec, access, inputTopic);
            ReadPlan open = options.plan(
                    schemas.format(options, registry == null ? null : SavedSchemas.recording(registry, folder)));
            ReadPlan plan = TopicSample.survey(
                    access,
                    topic,
                    open,
                    note -> {
                        if (note.startsWith("warning")) {
                            Usage.note(note);
                        }
                    },
                    (messages, settled) -> Ambiguous.raise(TopicSample.doubtsOf(messages, settled).stream()
                            .filter(Doubt::isOfEveryRecord)
                            .toList()));
            if (plan.found() == null) {
                throw new IOException("'" + inputTopic + "' has no record that can be read");
            }
            List<String> doubts = new ArrayList<>();
            TimeRules known = withJobsDelay(rules, topic);
            JobStart start = JobStart.settle(
                    access, topic, plan, known, false, note -> doubts.add(note.replaceFirst("^warning: ", "")));
            // A window that retention has cut would replay with points missing.
            TimeRules settled = start.rules().with(start.rules().choice().withWholeFrom(start.firstWhole()));
            SavedSettings.write(spec, settled.delay(), input.acceptedRules(), folder);
            if (!known.choice().isSettled()) {
                Usage.note("Saving --max-delay " + DelaySteps.text(settled.delay())
                        + ", as settled from the topic. If the job printed another, give that.");
            }

            if (asked.tracking() != null) {
                doubts.add(
                        "a track that began before " + Instant.ofEpochMilli(settled.from())
                                + " is born there in a replay, with another id, and its alert comes later or never; clusters are not touched");
            }
            return new Capturing(new Capturing.Span(start.input(), plan, settled, System.currentTimeMillis()), folder)
                    .run(access, registry != null, doubts);
        }
    }

    /** With the delay that the job has settled on, if the user gave none and the job runs on this machine. */
    private TimeRules withJobsDelay(TimeRules rules, InputTopic topic) throws IOException {
        if (rules.choice().isSettled()) {
            return rules;
        }
        Path state = stateDir != null
                ? stateDir
                : StateDirectory.usual(
                        topic.identity().cluster(),
                        Objects.requireNonNullElse(name, StreamCommand.usualName(inputTopic, outputTopic)));
        return StateDirectory.read(state, StateDirectory.DELAY)
                .map(millis -> rules.with(TimeChoice.OPEN.withDelay(Long.parseLong(millis))))
                .orElse(rules);
    }
}
