package io.github.flinkdbscan.jobs.kafka;

import io.github.flinkdbscan.jobs.output.JsonRecords;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.function.SerializableFunction;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Builds the sink for one output topic. */
public record TopicSink(KafkaAccess access, String jobName, DeliveryGuarantee guarantee, boolean gps) {
    /** Renders one value. */
    public interface Renderer<T> extends Serializable {
        byte[] render(JsonRecords json, T value);
    }

    /** The uid also keeps this sink's transactions apart from the other sinks'. */
    public <T> void add(
            String uid,
            DataStream<T> stream,
            String topic,
            SerializableFunction<T, @Nullable String> key,
            Renderer<T> renderer) {
        stream.sinkTo(KafkaSink.<T>builder()
                        .setKafkaProducerConfig(access.producer())
                        .setDeliveryGuarantee(guarantee)
                        .setTransactionalIdPrefix(jobName + "-" + uid)
                        // Otherwise each checkpoint leaves a transactional id in the broker's memory for a week.
                        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
                        .setRecordSerializer(new Schema<>(topic, gps, key, renderer))
                        .build())
                .uid(uid)
                .name(uid);
    }

    private static final class Schema<T> implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
        private static final long serialVersionUID = 1L;

        private final String topic;
        private final boolean gps;
        private final SerializableFunction<T, @Nullable String> key;
        private final Renderer<T> renderer;
        private transient @Nullable JsonRecords json;

        Schema(String topic, boolean gps, SerializableFunction<T, @Nullable String> key, Renderer<T> renderer) {
            this.topic = topic;
            this.gps = gps;
            this.key = key;
            this.renderer = renderer;
        }

        /** Pooling finds its open transactions by topic. */
        @Override
        public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
            return Optional.of(new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
        }

        /** With no timestamp of its own, or retention would delete the output of a backfill at once. */
        @Override
        public ProducerRecord<byte[], byte[]> serialize(T value, KafkaSinkContext context, @Nullable Long eventTime) {
            if (json == null) {
                json = new JsonRecords(gps);
            }
            String name = key.apply(value);
            return new ProducerRecord<>(
                    topic, name == null ? null : name.getBytes(StandardCharsets.UTF_8), renderer.render(json, value));
        }
    }
}
