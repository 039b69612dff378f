package io.github.flinkdbscan.kafka.compat;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import java.io.IOException;
import java.io.Serializable;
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
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;

/**
 * Where and how the connector's sink writes.
 *
 * @param prefix the start of its transactional ids
 */
public record SinkSettings(KafkaAccess access, String topic, String prefix, DeliveryGuarantee guarantee)
        implements Serializable {
    /** Otherwise each checkpoint leaves a transactional id in the broker's memory for a week. */
    static final TransactionNamingStrategy NAMING = TransactionNamingStrategy.POOLING;

    public boolean isTransactional() {
        return guarantee == DeliveryGuarantee.EXACTLY_ONCE;
    }

    /** With transactions the topic is read too, to find those that are open or were aborted. */
    public void requireRights(Topics topics) throws IOException, InterruptedException {
        topics.requireRights(topic, AclOperation.WRITE);
        if (isTransactional()) {
            topics.requireRights(topic, AclOperation.READ);
        }
    }

    public SinkSettings withBatchesOfAtMost(int bytes) {
        return new SinkSettings(access.withBatchesOfAtMost(bytes), topic, prefix, guarantee);
    }

    KafkaSink<ProducerRecord<byte[], byte[]>> sink() {
        return KafkaSink.<ProducerRecord<byte[], byte[]>>builder()
                .setKafkaProducerConfig(access.producer())
                .setDeliveryGuarantee(guarantee)
                .setTransactionalIdPrefix(prefix)
                .setTransactionNamingStrategy(NAMING)
                .setRecordSerializer(new AsTheyAre(topic))
                .build();
    }

    /** Passes on records that are ready to be sent. */
    record AsTheyAre(String topic)
            implements KafkaRecordSerializationSchema<ProducerRecord<byte[], byte[]>>, KafkaDatasetFacetProvider {
        /** Pooling finds its open transactions by topic. */
        @Override
        public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
            return Optional.of(new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
        }

        @Override
        public ProducerRecord<byte[], byte[]> serialize(
                ProducerRecord<byte[], byte[]> record, KafkaSinkContext context, @Nullable Long eventTime) {
            return record;
        }
    }
}
