package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.kafka.client.PartitionReads;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.compat.ConnectorWriter;
import io.github.flinkdbscan.kafka.sink.recovery.OutputLog;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionId;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An output topic on the real brokers. */
final class BrokerLog implements OutputLog<ConsumerRecord<byte[], byte[]>>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerLog.class);
    private static final long WAIT_MILLIS = 100;
    private static final int WAITS_PER_WARNING = 300;

    private final Destination destination;
    private final ConnectorWriter writer;
    private final Topics topics;

    BrokerLog(Destination destination, ConnectorWriter writer) throws IOException {
        this.destination = destination;
        this.writer = writer;
        topics = new Topics(destination.access());
    }

    @Override
    public boolean scan(int number, long from, long to, Visitor<ConsumerRecord<byte[], byte[]>> visitor)
            throws IOException, InterruptedException {
        TopicPartition partition = new TopicPartition(destination.topic(), number);
        long end = Math.min(topics.end(partition), to);
        try (KafkaConsumer<byte[], byte[]> consumer = destination.access().openUncommittedViewer()) {
            consumer.assign(List.of(partition));
            consumer.seek(partition, Math.min(end, from));
            while (consumer.position(partition) < end) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(WAIT_MILLIS))) {
                    if (record.offset() < end && !visitor.visit(record.offset(), record)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    @Override
    public boolean isCommitted(int number, long offset) throws IOException, InterruptedException {
        TopicPartition partition = new TopicPartition(destination.topic(), number);
        for (int waits = 1;
                topics.ends(List.of(partition), IsolationLevel.READ_COMMITTED).getOrDefault(partition, 0L) <= offset;
                waits++) {
            if (waits % WAITS_PER_WARNING == 0) {
                LOG.warn(
                        "Waiting for an open transaction on {} to end, to see whether earlier output was committed",
                        partition);
            }
            Thread.sleep(WAIT_MILLIS);
        }
        try (KafkaConsumer<byte[], byte[]> consumer = destination.access().openViewer()) {
            return !PartitionReads.isEmpty(consumer, partition, offset, offset + 1);
        }
    }

    @Override
    public Optional<TransactionId> ifAborted(String name) throws IOException, InterruptedException {
        try {
            TransactionDescription known = topics.admin()
                    .describeTransactions(List.of(name))
                    .description(name)
                    .get();
            return Optional.of(new TransactionId(known.producerId(), (short) known.producerEpoch(), name))
                    .filter(id -> known.state() == TransactionState.COMPLETE_ABORT);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TransactionalIdNotFoundException) {
                return Optional.empty();
            }
            throw new IOException("the transaction " + name + " can't be looked up", e);
        }
    }

    @Override
    public void writeAgain(ConsumerRecord<byte[], byte[]> record) throws IOException, InterruptedException {
        writer.write(
                new ProducerRecord<>(record.topic(), record.partition(), record.key(), record.value()), new NoTime());
    }

    @Override
    public void close() {
        topics.close();
    }

    private record NoTime() implements SinkWriter.Context {
        @Override
        public long currentWatermark() {
            return Long.MIN_VALUE;
        }

        @Override
        public @Nullable Long timestamp() {
            return null;
        }
    }
}
