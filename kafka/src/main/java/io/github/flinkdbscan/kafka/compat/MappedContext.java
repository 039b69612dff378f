package io.github.flinkdbscan.kafka.compat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.ReaderInfo;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.SplitsAssignment;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.metrics.groups.SplitEnumeratorMetricGroup;

/** Flink's context of an enumerator, for the connector's enumerator, whose splits it turns into ours. */
record MappedContext<S extends SourceSplit>(SplitEnumeratorContext<S> flink, Function<PartitionRange, S> asSplit)
        implements SplitEnumeratorContext<KafkaPartitionSplit> {
    @Override
    public void assignSplits(SplitsAssignment<KafkaPartitionSplit> assignment) {
        Map<Integer, List<S>> mapped = new HashMap<>();
        assignment
                .assignment()
                .forEach((reader, splits) -> mapped.put(
                        reader,
                        splits.stream()
                                .map(PartitionRange::of)
                                .map(asSplit)
                                .collect(Collectors.toCollection(ArrayList::new))));
        flink.assignSplits(new SplitsAssignment<>(mapped));
    }

    @Override
    public SplitEnumeratorMetricGroup metricGroup() {
        return flink.metricGroup();
    }

    @Override
    public void sendEventToSourceReader(int reader, SourceEvent event) {
        flink.sendEventToSourceReader(reader, event);
    }

    @Override
    public int currentParallelism() {
        return flink.currentParallelism();
    }

    @Override
    public Map<Integer, ReaderInfo> registeredReaders() {
        return flink.registeredReaders();
    }

    @Override
    public void signalNoMoreSplits(int reader) {
        flink.signalNoMoreSplits(reader);
    }

    @Override
    public <T> void callAsync(Callable<T> call, BiConsumer<T, Throwable> handler) {
        flink.callAsync(call, handler);
    }

    @Override
    public <T> void callAsync(Callable<T> call, BiConsumer<T, Throwable> handler, long delay, long period) {
        flink.callAsync(call, handler, delay, period);
    }

    @Override
    public void runInCoordinatorThread(Runnable action) {
        flink.runInCoordinatorThread(action);
    }
}
