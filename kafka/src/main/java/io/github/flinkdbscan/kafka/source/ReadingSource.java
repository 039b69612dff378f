package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.compat.ConnectorEnumerator;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Flink's Kafka source, with decoding and event time inside it, where the partitions are still apart.
 */
public record ReadingSource(
        KafkaAccess access,
        JobRun run,
        InputTopic input,
        Stop stop,
        ReadPlan plan,
        TimeRules rules,
        SourceListener.Factory listeners)
        implements Source<ReadResult, TimedSplit, ConnectorEnumerator.State> {
    private static final String DISCOVERY = "partition.discovery.interval.ms";

    @Override
    public SourceReader<ReadResult, TimedSplit> createReader(SourceReaderContext context) {
        return new TimedReader(this, context);
    }

    boolean findsNewPartitions() {
        return stop == Stop.NEVER;
    }

    Properties consumer() {
        Properties consumer = access.consumer();
        consumer.putIfAbsent("group.id", run.name());
        consumer.putIfAbsent("client.id.prefix", consumer.getProperty("group.id"));
        consumer.putIfAbsent("enable.auto.commit", "false");
        consumer.putIfAbsent(DISCOVERY, "2000");
        if (stop != Stop.NEVER) {
            consumer.put(DISCOVERY, "-1");
        }
        consumer.put("auto.offset.reset", "none");
        consumer.put("key.deserializer", ByteArrayDeserializer.class.getName());
        consumer.put("value.deserializer", ByteArrayDeserializer.class.getName());
        return consumer;
    }

    /** The connector's source, for its enumerator. */
    private KafkaSource<byte[]> connector() {
        KafkaSourceBuilder<byte[]> builder = KafkaSource.<byte[]>builder()
                .setProperties(consumer())
                .setTopics(input.name())
                .setDeserializer(KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class))
                .setStartingOffsets(new StartOffsets(input.start()));
        if (stop != Stop.NEVER) {
            builder.setBounded(stop == Stop.AT_END ? OffsetsInitializer.latest() : ConnectorEnumerator.noStopOffsets());
        }
        return builder.build();
    }

    @Override
    public Boundedness getBoundedness() {
        return stop == Stop.NEVER ? Boundedness.CONTINUOUS_UNBOUNDED : Boundedness.BOUNDED;
    }

    @Override
    public SplitEnumerator<TimedSplit, ConnectorEnumerator.State> createEnumerator(
            SplitEnumeratorContext<TimedSplit> context) throws IOException {
        String refusal = run.refusalIfNew();
        if (refusal != null) {
            throw InputTopic.refusal(refusal);
        }
        return restoreEnumerator(context, null);
    }

    @Override
    public SplitEnumerator<TimedSplit, ConnectorEnumerator.State> restoreEnumerator(
            SplitEnumeratorContext<TimedSplit> context, ConnectorEnumerator.@Nullable State state) throws IOException {
        return new CoordinatingEnumerator(
                new ConnectorEnumerator(connector(), context, TimedSplit::of, state),
                context,
                () -> run.lease(access, input));
    }

    @Override
    public SimpleVersionedSerializer<TimedSplit> getSplitSerializer() {
        return new TimedSplit.Serializer();
    }

    @Override
    public SimpleVersionedSerializer<ConnectorEnumerator.State> getEnumeratorCheckpointSerializer() {
        return ConnectorEnumerator.State.serializer();
    }

    /** Fixed before the job starts, so that a failure before its first checkpoint leaves no gap. */
    private record StartOffsets(Map<TopicPartition, Long> offsets) implements OffsetsInitializer {
        @Override
        public Map<TopicPartition, Long> getPartitionOffsets(
                Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
            return partitions.stream()
                    .collect(
                            Collectors.toMap(partition -> partition, partition -> offsets.getOrDefault(partition, 0L)));
        }

        @Override
        @SuppressWarnings("deprecation") // the connector's interface still has this type
        public org.apache.kafka.clients.consumer.OffsetResetStrategy getAutoOffsetResetStrategy() {
            return org.apache.kafka.clients.consumer.OffsetResetStrategy.NONE;
        }
    }
}
