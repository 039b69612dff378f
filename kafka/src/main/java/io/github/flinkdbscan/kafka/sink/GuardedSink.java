package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.kafka.compat.ConnectorSink;
import io.github.flinkdbscan.kafka.compat.ConnectorWriter;
import io.github.flinkdbscan.kafka.compat.Transaction;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Flink's Kafka sink, made safe against transactions that time out between a checkpoint and their commit. The connector
 * only logs that. Here the job restarts, and the writer copies the aborted records, which are still in the topic.
 */
final class GuardedSink<T> extends ConnectorSink<T> implements SupportsWriterState<T, WriterState> {
    private static final long serialVersionUID = 1L;

    /** Makes each writer's function from a value to its record. */
    interface Renderers<T> extends Serializable {
        Function<T, ProducerRecord<byte[], byte[]>> get();
    }

    private final Destination destination;
    private final Renderers<T> renderers;

    GuardedSink(Destination destination, Renderers<T> renderers) {
        super(destination.settings());
        this.destination = destination;
        this.renderers = renderers;
    }

    @Override
    public StatefulSinkWriter<T, WriterState> createWriter(WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public StatefulSinkWriter<T, WriterState> restoreWriter(WriterInitContext context, Collection<WriterState> states)
            throws IOException {
        try {
            return new GuardedWriter<>(destination, renderers.get(), context, states);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException(e);
        }
    }

    @Override
    public Committer<Transaction> createCommitter(CommitterInitContext context) {
        return new GuardedCommitter(destination, context);
    }

    @Override
    public SimpleVersionedSerializer<WriterState> getWriterStateSerializer() {
        return new WriterState.Serializer(ConnectorWriter.State.serializer(destination.settings()));
    }
}
