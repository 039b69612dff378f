package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.option.ShellWords;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StreamConsole;
import io.github.flinkdbscan.jobs.stream.Compaction;
import io.github.flinkdbscan.jobs.stream.SavedStages;
import io.github.flinkdbscan.jobs.stream.StreamJob;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.registry.RegistryClient;
import io.github.flinkdbscan.kafka.sink.recovery.LostOutputPolicy;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.source.JobRun;
import io.github.flinkdbscan.kafka.source.TopicSample;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code stream}, in this process or as the main class of the job jar. */
@Command(
        name = "stream",
        preprocessor = ConfigFlag.class,
        description = "Clusters a Kafka topic into another, exactly once.",
        footer =
                "%nExample:%n  flink-dbscan stream --bootstrap-servers localhost:9092 --input-topic pings \\%n    --output-topic clusters --window 1m --eps 100m --min-points 5")
public final class StreamCommand implements Callable<Integer> {

    @Spec
    private CommandSpec spec;

    @Mixin
    private KafkaFlags kafka;

    @Option(
            names = "--input-topic",
            required = true,
            paramLabel = "TOPIC",
            description = "The points. Its records' own parts are the fields kafka.timestamp and kafka.key.")
    private String inputTopic = "";

    @Mixin
    private OutputTopicFlags outputs;

    @Mixin
    private ClusterFlags cluster;

    @Mixin
    private TimeFlags time;

    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description =
                    "Where the checkpoints go, from which the same command resumes. Default: a folder for the Kafka cluster and --name, under XDG_STATE_HOME or ~/.local/state. Not for a cluster.")
    private @Nullable Path stateDir;

    @Option(
            names = "--at-least-once",
            description = "Write without transactions: output is readable sooner, and may repeat after a failure.")
    private boolean atLeastOnce;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description =
                    "The job's name, consumer group and transactional id prefix. Default: flink-dbscan-INPUT-OUTPUT.")
    private @Nullable String name;

    @Mixin
    private InputFlags input;

    @Mixin
    private SchemaFlags schemas;

    @Mixin
    private EngineFlags engine;

    @Mixin
    ConfigFlag config;

    private final Set<String> announced = new HashSet<>();

    private final boolean onCluster;

    /** For a run in this process. */
    public StreamCommand() {
        this(false);
    }

    public StreamCommand(boolean onCluster) {
        this.onCluster = onCluster;
    }

    @Override
    public Integer call() throws Exception {
        ClusterSpec asked = Usage.check(spec, () -> cluster.spec(input.fields(), input.conditions(), engine.options()));
        InputOptions options = Usage.check(spec, () -> cluster.checking(input.options(asked, null)));
        requireSound(asked, Usage.check(spec, () -> outputs.soundNames(asked, cluster.writesAssignments())));
        TimeRules rules =
                Usage.check(spec, () -> time.rules(asked, options.times().zone()));
        cluster.warnOfDegrees(asked);
        if (topicNames().summaries() == null && topicNames().alerts() == null) {
            cluster.crowds().warnThatTheyShowOnlyIn("--summary-topic and --alert-topic", cluster.writesAssignments());
        }
        KafkaAccess access = kafka.access();
        access.ignored().forEach(Usage::note);
        InputTopic topic = inputTopic(access, rules);
        FirstRun first = new FirstRun(input.accepts("start-over"), time.isFromLatest(), announced);
        Supplier<StreamConsole> console =
                () -> new StreamConsole(inputTopic, announced, cluster.expectations(options, asked), !atLeastOnce);
        if (onCluster) {
            ClusterSubmission.submit(
                    plan(access, topic, options, rules, Optional.empty()), cluster.flinkSettings(), first, console);
        } else {
            new ResumableRun(stateDir, cluster.flinkSettings(), first)
                    .run(
                            topic,
                            jobName(),
                            resumed -> {
                                StreamJob job = plan(access, topic, options, rules, resumed);
                                return job.withEngine(engine.announce(job.plan().space()));
                            },
                            time.range(),
                            console);
        }
        return 0;
    }

    /** The name of a job that was given none. */
    static String usualName(String inputTopic, String outputTopic) {
        return "flink-dbscan-" + inputTopic + "-" + outputTopic;
    }

    private String jobName() {
        return Objects.requireNonNullElse(
                name, usualName(inputTopic, topicNames().output()));
    }

    private InputTopic inputTopic(KafkaAccess access, TimeRules rules) throws IOException, InterruptedException {
        try (Topics topics = new Topics(access)) {
            return InputTopic.toRead(topics, inputTopic, time.start(rules), input.accepts("new-topic"));
        }
    }

    private StreamJob.TopicNames topicNames() {
        return outputs.names(cluster.writesAssignments());
    }

    /** Those that the job is given here, over those of the cluster's client. */
    private Configuration flinkSettings() {
        Configuration settings = onCluster
                ? new Configuration((Configuration)
                        StreamExecutionEnvironment.getExecutionEnvironment().getConfiguration())
                : new Configuration();
        cluster.flinkSettings().forEach(settings::setString);
        return settings;
    }

    /** The command as it was given, without what ties it to this run. A Flink setting may be a secret, or name a savepoint. */
    private String commandToRepeat() {
        StringJoiner command =
                new StringJoiner(" ").add(ShellWords.quoted(Usage.program())).add("stream");
        spec.commandLine().getParseResult().matchedOptionsSet().stream()
                .filter(option -> !Set.of("--from", "--until", "--name", "--state-dir", "--accept", "--config", "-D")
                        .contains(option.longestName()))
                .forEach(option -> {
                    if (option.arity().max() == 0) {
                        command.add(option.longestName() + (option.<Boolean>getValue() ? "" : "=false"));
                    } else {
                        option.originalStringValues()
                                .forEach(value ->
                                        command.add(option.longestName()).add(ShellWords.quoted(value)));
                    }
                });
        input.acceptedRules().forEach(rule -> command.add("--accept").add(rule));
        return command.toString();
    }

    /** A job that is restored keeps its saved fields, and says which when it runs. What the topic shows now must not stop it. */
    private ReadPlan survey(KafkaAccess access, InputTopic topic, ReadPlan open, boolean restored) throws IOException {

        try {
            ReadPlan plan = TopicSample.survey(
                    access,
                    topic,
                    open,
                    restored ? note -> {} : Usage::note,
                    restored ? (messages, settled) -> {} : this::judge);
            if (plan.found() != null && !restored) {
                String fields = "Fields: " + plan.found().description();
                announced.add(fields);
                Usage.note(fields);
            }
            return plan;
        } catch (Ambiguous e) {
            if (!restored) {
                throw e;
            }
            return open;
        }
    }

    /** A run that has an end fails there if it rejected too much. Where the sample shows that already, it stops before it writes anything. */
    private void judge(List<Message> messages, ReadPlan plan) throws IOException {
        Ambiguous.raise(TopicSample.doubtsOf(messages, plan));
        if (time.hasEnd()) {
            MessageDecoder decoder = new MessageDecoder(plan);
            Report sample = Report.ofReading(
                    results -> messages.forEach(message -> decoder.decode(message, results)), reading -> {});
            if (TopicSample.isSmall(messages) || 2 * sample.rejected() > sample.read()) {
                Ambiguous.raise(sample.doubts(plan.checks(), new Sources(inputTopic, List.of())));
            }
        }
    }

    private void requireSound(ClusterSpec asked, StreamJob.TopicNames names) {

        require(!asked.windows().isAll(), "--window all is for replay; a stream needs a size such as 5m");
        require(!names.outputs().contains(inputTopic), "the input topic '" + inputTopic + "' is also an output");
        require(!onCluster || stateDir == null, "--state-dir is not for a cluster; set execution.checkpointing.dir");
        require(
                stateDir == null
                        || !cluster.flinkSettings().containsKey(CheckpointingOptions.CHECKPOINTS_DIRECTORY.key()),
                "--state-dir is where the checkpoints go, so it takes no execution.checkpointing.dir; a resume would not find them there");
        require(
                names.writesAssignments()
                        || names.summaries() != null
                        || names.alerts() != null
                        || names.totals() != null,
                "--emit none writes no assignments, so it needs --summary-topic, --alert-topic or --totals-topic");
        require(
                asked.isSet(ClusterOption.ALERT_AFTER) == (names.alerts() != null),
                "--alert-after and --alert-topic go together");
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new ParameterException(spec.commandLine(), otherwise);
        }
    }

    /** {@code resumed} is the state directory's own checkpoint, which comes before any that the settings name. */
    private StreamJob plan(
            KafkaAccess access,
            InputTopic topic,
            InputOptions options,
            TimeRules rules,
            Optional<SavedCheckpoint> resumed)
            throws IOException, InterruptedException {
        Configuration flink = flinkSettings();
        Optional<String> savepoint = flink.getOptional(StateRecoveryOptions.SAVEPOINT_PATH);
        boolean restored = resumed.isPresent() || savepoint.isPresent();
        try (Topics topics = new Topics(access)) {
            require(
                    restored
                            || spec.commandLine().getParseResult().hasMatchedOption("--from")
                            || !topics.isCompacted(inputTopic),
                    "the topic '" + inputTopic
                            + "' is compacted, so its older windows lack every record that a later one of the same key replaced;"
                            + " give --from latest, or --from earliest to cluster what is left");
            RegistryClient registry = schemas.registry(spec, access, inputTopic);
            ReadPlan plan = survey(access, topic, options.plan(schemas.format(options, registry)), restored);
            cluster.crowds().requireIds(List.of(plan));
            String jobName = jobName();
            StreamJob job = new StreamJob(
                    access,
                    topic,
                    topicNames().withStyle(outputs.style(plan, registry)),
                    time.stop(rules),
                    plan,
                    rules,
                    // An array that was named as the coordinates shows only now how many axes there are.
                    cluster.spec(plan.fields(), input.conditions(), engine.options()),
                    atLeastOnce ? DeliveryGuarantee.AT_LEAST_ONCE : DeliveryGuarantee.EXACTLY_ONCE,
                    new LostOutputPolicy(rules.windows(), commandToRepeat(), jobName, input.accepts("lost-output")),
                    JobRun.of(jobName, input.accepts("new-fields")));
            Optional<SavedCheckpoint> saved = resumed.or(() -> savepoint.flatMap(SavedCheckpoint::readIfReachable));
            if (saved.isPresent()) {
                SavedStages.requireAllIn(
                        job, saved.get(), flink.get(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE));
            }
            for (String output : job.topics().outputs()) {
                topics.create(output);
            }
            Compaction.requireSuited(job.topics(), topics);
            return job;
        }
    }
}
