package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.jobs.record.RecordTypes;
import io.github.flinkdbscan.jobs.report.InputStatsState;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.sink.recovery.LostOutputPolicy;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.source.JobRun;
import io.github.flinkdbscan.kafka.source.ReadingSource;
import io.github.flinkdbscan.kafka.source.Stop;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.ClusteredStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * The job from Kafka to Kafka.
 *
 * @param run has the job's name, which is also the consumer group and the start of the transactional ids
 */
public record StreamJob(
        KafkaAccess access,
        InputTopic input,
        TopicNames topics,
        Stop stop,
        ReadPlan plan,
        TimeRules rules,
        ClusterSpec spec,
        DeliveryGuarantee guarantee,
        LostOutputPolicy lossPolicy,
        JobRun run) {

    /** The topics that the job writes. The first exists also where it gets no assignments. */
    public record TopicNames(
            String output,
            String rejects,
            @Nullable String summaries,
            @Nullable String alerts,
            @Nullable String totals,
            boolean writesAssignments,
            TopicStyle style) {
        public TopicNames withStyle(TopicStyle other) {
            return new TopicNames(output, rejects, summaries, alerts, totals, writesAssignments, other);
        }

        public List<String> outputs() {
            return Stream.of(output, rejects, summaries, alerts, totals)
                    .filter(Objects::nonNull)
                    .toList();
        }
    }

    /** How many windows without records it takes to end every track. */
    public static long emptyWindows(ClusterSpec spec) {
        return spec.tracking() == null
                ? 0
                : 1
                        + spec.get(ClusterOption.TRACK_GAP).toMillis()
                                / spec.windows().slide();
    }

    public String name() {
        return run.name();
    }

    public StreamJob withStart(InputTopic topic, TimeRules settled) {
        return new StreamJob(access, topic, topics, stop, plan, settled, spec, guarantee, lossPolicy, run);
    }

    public StreamJob withRun(JobRun other) {
        return new StreamJob(access, input, topics, stop, plan, rules, spec, guarantee, lossPolicy, other);
    }

    public StreamJob withEngine(EngineOptions engine) {
        ClusterSpec other = spec.toBuilder().set(ClusterOption.ENGINE, engine).build();
        return new StreamJob(access, input, topics, stop, plan, rules, other, guarantee, lossPolicy, run);
    }

    /** Checks the job's rights on its topics, and ends what earlier runs left open in them. No other job of its name may be running. */
    public void prepareTopics() throws IOException, InterruptedException {
        new JobSinks(this).prepare();
    }

    /** A warning for each setting that could make the job restart again and again. */
    public List<String> risks(ReadableConfig flink) {
        return guarantee == DeliveryGuarantee.EXACTLY_ONCE ? Checkpointing.risks(flink, access.producer()) : List.of();
    }

    /** A Flink in this process that suits the job. The given settings win. */
    public EmbeddedFlink embeddedFlink(Path scratch, Map<String, String> given) {
        int subtasks = EmbeddedFlink.parallelism(
                given, Pipeline.usefulParallelism(spec, Runtime.getRuntime().availableProcessors()));
        return new EmbeddedFlink(subtasks, scratch, given);
    }

    public ClusteredStream<Reading> addTo(StreamExecutionEnvironment env) {
        Checkpointing.addDefaults(env);
        Checkpointing.requireExactState(env.getConfiguration());
        SavedStages.noteIfSummariesAreNew(env);
        SingleOutputStreamOperator<ReadResult> records = env.fromSource(
                        new ReadingSource(
                                access,
                                run,
                                input,
                                stop,
                                plan,
                                rules,
                                runtime -> InputStatsState.register(runtime, "source")),
                        WatermarkStrategy.noWatermarks(),
                        "source",
                        RecordTypes.READ_RESULT)
                .uid("source");
        if (env.getParallelism() > input.start().size()) {
            records.setParallelism(input.start().size());
        }
        Pipeline pipeline = Pipeline.of(records, spec, true);
        new JobSinks(this).addTo(pipeline);
        return pipeline.clustered();
    }
}
