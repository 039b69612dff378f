package io.github.flinkdbscan.jobs.kafka;

import io.github.flinkdbscan.jobs.decode.Decoding;
import io.github.flinkdbscan.jobs.flink.Clusterer;
import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.jobs.output.JsonRecords;
import io.github.flinkdbscan.jobs.output.Sources;
import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.ClusteredStream;
import io.github.flinkdbscan.operator.TrackEnd;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.NoStoppingOffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The job from Kafka to Kafka.
 *
 * @param name also the consumer group and the start of the transactional ids
 * @param start the first offset of each partition. One that is added later is read from its beginning
 */
public record StreamJob(
        String name,
        KafkaAccess access,
        TopicNames topics,
        Map<TopicPartition, Long> start,
        Stop stop,
        Decoding decoding,
        TimeRules rules,
        Clusterer clusterer,
        DeliveryGuarantee guarantee) {
    /** Windows by which a partition may be ahead of the slowest before it waits. This bounds a backfill's state. */
    private static final int DRIFT_WINDOWS = 4;

    private static final Duration ALIGNMENT_INTERVAL = Duration.ofMillis(200);

    /** The topics that the job reads and writes. */
    public record TopicNames(
            String input,
            String output,
            String rejects,
            @Nullable String summaries) {
        public List<String> outputs() {
            return summaries == null ? List.of(output, rejects) : List.of(output, rejects, summaries);
        }
    }

    /** When the job ends. */
    public enum Stop {
        NEVER,
        /** At the ends that the partitions have when it starts, or at the end of the time range if that is sooner. */
        AT_END,
        /** At the end of the time range, however long it takes to come. */
        AT_TIME
    }

    public StreamJob withStart(Map<TopicPartition, Long> offsets) {
        return new StreamJob(name, access, topics, offsets, stop, decoding, rules, clusterer, guarantee);
    }

    public StreamJob withClusterer(Clusterer other) {
        return new StreamJob(name, access, topics, start, stop, decoding, rules, other, guarantee);
    }

    /** A warning for each setting that undoes the job's guarantee. */
    public List<String> risks(ReadableConfig flink) {
        return guarantee == DeliveryGuarantee.EXACTLY_ONCE ? Checkpointing.risks(flink, access.producer()) : List.of();
    }

    /** A Flink in this process that suits the job. The given settings win. */
    public EmbeddedFlink embeddedFlink(Path scratch, Map<String, String> given) {
        int subtasks = EmbeddedFlink.parallelism(given, clusterer.usefulParallelism(decoding.fields()));
        Map<String, String> settings = new HashMap<>();
        if (subtasks == 1
                && clusterer.tileSize() == null
                && Runtime.getRuntime().maxMemory() > 512 << 20) {
            // With so few channels, long buffers are cheap. They let the source read on while a window is emitted.
            settings.putAll(Map.of(
                    "taskmanager.memory.segment-size",
                    "2m",
                    "taskmanager.memory.network.min",
                    "128m",
                    "taskmanager.memory.network.max",
                    "128m"));
        }
        settings.putAll(given);
        return new EmbeddedFlink(subtasks, scratch, settings);
    }

    public ClusteredStream<Reading> addTo(StreamExecutionEnvironment env) {
        Checkpointing.addDefaults(env);
        WatermarkStrategy<Decoded> watermarks = WatermarkStrategy.noWatermarks();
        if (start.size() > 1) {
            watermarks = watermarks.withWatermarkAlignment(
                    "input", Duration.ofMillis(DRIFT_WINDOWS * rules.window()), ALIGNMENT_INTERVAL);
        }
        SingleOutputStreamOperator<Decoded> input =
                env.fromSource(source(), watermarks, "source", Decoded.TYPE).uid("source");
        if (env.getParallelism() > start.size()) {
            input.setParallelism(start.size());
        }
        Pipeline pipeline = Pipeline.of(input, clusterer, decoding.fields());
        ClusteredStream<Reading> clustered = pipeline.clustered();
        Sources sources = new Sources(topics.input(), List.of());
        TopicSink sinks =
                new TopicSink(access, name, guarantee, decoding.fields().gps());
        sinks.add("assignments", clustered.assignments(), topics.output(), Assignment::key, JsonRecords::assignment);
        sinks.add(
                "rejected",
                pipeline.rejects(),
                topics.rejects(),
                reject -> null,
                (json, reject) -> json.reject(reject, sources));
        if (topics.summaries() != null) {
            sinks.add(
                    "summaries", clustered.summaries(), topics.summaries(), ClusterSummary::key, JsonRecords::summary);
            if (clusterer.tracking() != null) {
                sinks.add(
                        "track-ends", clustered.trackEnds(), topics.summaries(), TrackEnd::key, JsonRecords::trackEnd);
            }
        }
        return clustered;
    }

    private ReadingSource source() {
        Properties consumer = access.consumer();
        consumer.putIfAbsent("group.id", name);
        // Sooner than the default --max-delay, or a new partition's first records would be late.
        consumer.putIfAbsent("partition.discovery.interval.ms", "2000");
        KafkaSourceBuilder<ConsumerRecord<byte[], byte[]>> builder =
                KafkaSource.<ConsumerRecord<byte[], byte[]>>builder()
                        .setProperties(consumer)
                        .setTopics(topics.input())
                        .setDeserializer(new ReadingSource.Untouched())
                        .setStartingOffsets(new StartOffsets(
                                new HashMap<>(start), "none".equals(consumer.getProperty("auto.offset.reset"))));
        if (stop != Stop.NEVER) {
            builder.setBounded(stop == Stop.AT_END ? OffsetsInitializer.latest() : new NoStoppingOffsetsInitializer());
        }
        return new ReadingSource(builder.build(), access, topics.input(), new HashMap<>(start), decoding, rules);
    }

    /** Fixed before the job starts, so that a failure before its first checkpoint leaves no gap. */
    private record StartOffsets(Map<TopicPartition, Long> offsets, boolean failIfDeleted)
            implements OffsetsInitializer {
        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return partitions.stream()
                    .collect(Collectors.toMap(
                            partition -> partition,
                            partition -> offsets.getOrDefault(partition, KafkaPartitionSplit.EARLIEST_OFFSET)));
        }

        @Override
        @SuppressWarnings("deprecation") // the connector's interface still has this type
        public org.apache.kafka.clients.consumer.OffsetResetStrategy getAutoOffsetResetStrategy() {
            return org.apache.kafka.clients.consumer.OffsetResetStrategy.valueOf(failIfDeleted ? "NONE" : "EARLIEST");
        }
    }
}
