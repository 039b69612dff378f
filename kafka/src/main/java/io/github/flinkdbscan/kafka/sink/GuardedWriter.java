package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.formats.output.RecordCutter;
import io.github.flinkdbscan.kafka.client.Closing;
import io.github.flinkdbscan.kafka.client.RightDenied;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.compat.CommitterChannel;
import io.github.flinkdbscan.kafka.compat.ConnectorWriter;
import io.github.flinkdbscan.kafka.compat.FlinkInternals;
import io.github.flinkdbscan.kafka.compat.Transaction;
import io.github.flinkdbscan.kafka.sink.recovery.OutputLost;
import io.github.flinkdbscan.kafka.sink.recovery.Recovery;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionLedger;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionOffsets;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.metrics.Counter;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The connector's writer, with a {@link TransactionLedger}. After a restore it first settles the transactions that it finds. */
final class GuardedWriter<T> implements StatefulSinkWriter<T, WriterState>, CommittingSinkWriter<T, Transaction> {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedWriter.class);

    /** What Kafka adds to a batch of one record, with room to spare. */
    private static final int OVERHEAD_BYTES = 128;

    private final Destination destination;
    private final int largestRecord;
    private final boolean compacted;
    private final Function<T, ProducerRecord<byte[], byte[]>> renderer;
    private final TransactionLedger ledger;
    private final ConnectorWriter kafka;
    private final CommitterChannel.Sender<TransactionOffsets> committer;
    private final Counter rewritten;
    /** The time of the latest window whose first record had the header. */
    private long labelled = Long.MIN_VALUE;

    GuardedWriter(
            Destination destination,
            Function<T, ProducerRecord<byte[], byte[]>> renderer,
            WriterInitContext context,
            Collection<WriterState> states)
            throws IOException, InterruptedException {
        this.destination = destination;
        this.renderer = renderer;
        rewritten = context.metricGroup().addGroup("dbscan").counter("rewrittenRecords");
        try (Topics topics = new Topics(destination.access())) {
            destination.settings().requireRights(topics);
            largestRecord = Math.min(
                            topics.largestBatch(destination.topic()),
                            destination.access().largestRecord())
                    - OVERHEAD_BYTES;
            compacted = topics.isCompacted(destination.topic());
            ledger = new TransactionLedger(
                    topics.describe(destination.topic()).identity(),
                    states.stream()
                            .flatMap(state -> state.uncommitted().stream())
                            .toList());
            kafka = new ConnectorWriter(
                    destination.settings().withBatchesOfAtMost(largestRecord),
                    context,
                    states.stream().map(WriterState::connector).toList(),
                    topics.admin(),
                    this::landed);
        } catch (RightDenied e) {
            throw FlinkInternals.unrecoverable(e);
        }
        committer = new CommitterChannel.Sender<>(destination.settings(), context.getTaskInfo());
    }

    private void landed(RecordMetadata place) {
        if (place.hasOffset()) {
            ledger.landed(place.partition(), place.offset());
        }
    }

    @Override
    public void write(T value, Context context) throws IOException, InterruptedException {
        settle();
        Long time = context.timestamp();
        if (time != null && destination.windowed()) {
            ledger.cover(time);
        }
        ProducerRecord<byte[], byte[]> record = fitted(keyed(renderer.apply(value)));
        String header = destination.header();
        if (header != null && time != null && time > labelled) {
            label(record, header.getBytes(StandardCharsets.UTF_8), time);
        }
        kafka.write(record, context);
    }

    /** A compacted topic refuses a record that has no key, such as a point with no id, and the job would fail at every attempt. */
    private ProducerRecord<byte[], byte[]> keyed(ProducerRecord<byte[], byte[]> record) {
        return compacted && record.key() == null
                ? new ProducerRecord<>(record.topic(), new byte[0], record.value())
                : record;
    }

    /** A record with no room for the header leaves it to the next. */
    private void label(ProducerRecord<byte[], byte[]> record, byte[] bytes, long time) {
        byte[] job = destination.policy().name().getBytes(StandardCharsets.UTF_8);
        if (record.value().length + bytes.length + job.length + OVERHEAD_BYTES <= roomIn(record)) {
            record.headers().add(TopicSink.SETTINGS_HEADER, bytes).add(TopicSink.JOB_HEADER, job);
            labelled = time;
        }
    }

    private int roomIn(ProducerRecord<byte[], byte[]> record) {
        return largestRecord - (record.key() == null ? 0 : record.key().length);
    }

    /** A record that the brokers refuse would fail the job at every attempt. */
    private ProducerRecord<byte[], byte[]> fitted(ProducerRecord<byte[], byte[]> record) throws IOException {
        int room = roomIn(record);
        byte[] value = destination.encoded(record.value());
        if (value.length <= room) {
            return destination.avro() == null ? record : new ProducerRecord<>(record.topic(), record.key(), value);
        }
        // As Avro it is shorter still, since that has no names.
        byte[] cut = RecordCutter.fit(record.value(), room);
        if (cut == null) {
            throw FlinkInternals.unrecoverable(
                    new IOException(
                            "a record for '" + destination.topic() + "' does not fit in " + largestRecord
                                    + " bytes, even when it is cut; raise the topic's max.message.bytes, or max.request.size in --kafka-config"));
        }
        return new ProducerRecord<>(record.topic(), record.key(), destination.encoded(cut));
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
        settle();
        kafka.flush(endOfInput);
    }

    /** Not done at the start, because it may have to wait for the start of other writers. */
    private void settle() throws IOException, InterruptedException {
        if (ledger.hasUnsettled()) {
            try (BrokerLog log = new BrokerLog(destination, kafka)) {
                rewritten.inc(ledger.settle(new Recovery<>(log, destination.topic(), destination.policy(), LOG::warn)));
            } catch (OutputLost e) {
                throw FlinkInternals.unrecoverable(e);
            }
        }
    }

    @Override
    public Collection<Transaction> prepareCommit() throws IOException, InterruptedException {
        Optional<Transaction> ended = kafka.prepareCommit();
        ended.ifPresent(transaction -> committer.send(ledger.seal(transaction.id())));
        return ended.stream().toList();
    }

    @Override
    public List<WriterState> snapshotState(long checkpointId) throws IOException {
        List<WriterState> states = new ArrayList<>();
        for (ConnectorWriter.State state : kafka.snapshot(checkpointId)) {
            states.add(new WriterState(state, states.isEmpty() ? ledger.snapshot() : List.of()));
        }
        return states;
    }

    @Override
    public void close() {
        kafka.close();
        Closing.close(committer);
    }
}
