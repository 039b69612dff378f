package io.github.flinkdbscan.kafka.compat;

import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The part of a sink that is the connector's: how its transactions are stored, and where its committers run. */
public abstract class ConnectorSink<T>
        implements Sink<T>, SupportsCommitter<Transaction>, SupportsPostCommitTopology<Transaction> {
    private static final long serialVersionUID = 1L;

    private final SinkSettings settings;

    protected ConnectorSink(SinkSettings settings) {
        this.settings = settings;
    }

    @Override
    public final SimpleVersionedSerializer<Transaction> getCommittableSerializer() {
        return new MappedSerializer<>(
                settings.sink().getCommittableSerializer(), Transaction::new, transaction -> transaction.connector);
    }

    /** Keeps each writer and its committer in one JVM, which a {@link CommitterChannel} needs too. */
    @Override
    @SuppressWarnings("unchecked") // the connector looks only at the stream's transformations
    public final void addPostCommitTopology(DataStream<CommittableMessage<Transaction>> committables) {
        settings.sink()
                .addPostCommitTopology((DataStream<CommittableMessage<KafkaCommittable>>) (DataStream<?>) committables);
    }
}
