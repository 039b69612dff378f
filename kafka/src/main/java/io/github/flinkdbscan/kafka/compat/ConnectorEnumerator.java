package io.github.flinkdbscan.kafka.compat;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumStateSerializer;
import org.apache.flink.connector.kafka.source.enumerator.initializer.NoStoppingOffsetsInitializer;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/** The connector's enumerator, which finds a topic's partitions and deals them out to the readers. */
public final class ConnectorEnumerator implements AutoCloseable {
    /** What it keeps in a checkpoint. */
    public static final class State {
        private final KafkaSourceEnumState connector;

        private State(KafkaSourceEnumState connector) {
            this.connector = connector;
        }

        public static SimpleVersionedSerializer<State> serializer() {
            return new MappedSerializer<>(new KafkaSourceEnumStateSerializer(), State::new, state -> state.connector);
        }
    }

    private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector;
    private final SplitEnumeratorContext<?> context;
    private final boolean hasDealtAll;

    /** Of the source, only the enumerator is used. {@code restored} is null for a new job. */
    public <S extends SourceSplit> ConnectorEnumerator(
            KafkaSource<?> source,
            SplitEnumeratorContext<S> context,
            Function<PartitionRange, S> asSplit,
            @Nullable State restored)
            throws IOException {
        this.context = context;
        MappedContext<S> mapped = new MappedContext<>(context, asSplit);
        connector = restored == null
                ? source.createEnumerator(mapped)
                : source.restoreEnumerator(mapped, restored.connector);
        hasDealtAll = restored != null
                && restored.connector.initialDiscoveryFinished()
                && source.getBoundedness() == Boundedness.BOUNDED;
    }

    /** For a bounded source whose partitions end by something other than an offset. */
    public static OffsetsInitializer noStopOffsets() {
        return new NoStoppingOffsetsInitializer();
    }

    public void start() {
        connector.start();
    }

    public void addReader(int reader) {
        connector.addReader(reader);
        // The connector says this only after it has found a new partition, so a restored bounded job would never end.
        if (hasDealtAll) {
            context.signalNoMoreSplits(reader);
        }
    }

    public void addBack(List<PartitionRange> ranges, int reader) {
        connector.addSplitsBack(ranges.stream().map(PartitionRange::toSplit).toList(), reader);
    }

    public State snapshot(long checkpointId) throws Exception {
        return new State(connector.snapshotState(checkpointId));
    }

    @Override
    public void close() throws IOException {
        connector.close();
    }
}
