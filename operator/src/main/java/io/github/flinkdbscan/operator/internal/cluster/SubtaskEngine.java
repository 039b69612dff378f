package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ExternalResourceOptions;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One subtask's engine, on a device of its share, with its metrics. */
final class SubtaskEngine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SubtaskEngine.class);
    private static final String GPU_RESOURCE = "gpu";

    /** Counted in each process, because the subtask numbers that land on one machine may all be even. */
    private static final AtomicInteger TURNS = new AtomicInteger();

    private final Engine engine;
    private final String task;
    private final Set<String> devicesUsed = new HashSet<>();
    private volatile double totalMillis;
    private volatile double lastMillis;

    SubtaskEngine(Settings<?> settings, StreamingRuntimeContext context) {

        engine = Engines.open(
                settings.spec().engineSpace(),
                settings.spec().get(ClusterOption.ENGINE),
                new DeviceAssignment(TURNS.getAndIncrement(), grantedGpus(context)));
        task = context.getTaskInfo().getTaskNameWithSubtasks();
        if (context.getJobConfiguration().contains(CheckpointingOptions.CHECKPOINTING_INTERVAL)) {
            // A stream should not stall at its first large window. A short run may never need a device.
            LOG.info("{} has {}", task, engine.device());
        }
        MetricGroup metrics = context.getMetricGroup().addGroup("dbscan");
        metrics.gauge("clusteringMillis", () -> totalMillis);
        metrics.gauge("lastClusteringMillis", () -> lastMillis);
        metrics.gauge("deviceMemoryBytes", engine::deviceBytes);
        metrics.gauge("engineFallbacks", engine::fallbacks);
    }

    /** Null if Flink manages no GPUs here. A failed discovery grants none, which is not the same. */
    private static @Nullable Set<Integer> grantedGpus(StreamingRuntimeContext context) {
        if (!context.getTaskManagerRuntimeInfo()
                .getConfiguration()
                .get(ExternalResourceOptions.EXTERNAL_RESOURCE_LIST)
                .contains(GPU_RESOURCE)) {
            return null;
        }
        return context.getExternalResourceInfos(GPU_RESOURCE).stream()
                .flatMap(resource -> resource.getProperty("index").stream())
                .map(index -> Integer.valueOf(index.trim()))
                .collect(Collectors.toSet());
    }

    /** Takes the parameters of each batch. Each is charged its share of the time. */
    List<EngineOperator.Clustered> cluster(List<WindowBatch> batches, List<DbscanParameters> parameters) {
        long start = System.nanoTime();
        List<Clustering> answers = batches.size() == 1
                ? List.of(engine.cluster(batches.get(0).points(), parameters.get(0)))
                : engine.clusterAll(IntStream.range(0, batches.size())
                        .mapToObj(i -> new Request(batches.get(i).points(), parameters.get(i)))
                        .toList());
        double millis = (System.nanoTime() - start) / 1e6;
        if (devicesUsed.add(answers.get(0).device())) {
            LOG.info("{} clusters on {}", task, answers.get(0).device());
        }
        double before = totalMillis;
        totalMillis = before + millis;
        lastMillis = millis;
        double perPoint = millis
                / batches.stream().mapToLong(batch -> batch.points().count()).sum();
        return IntStream.range(0, batches.size())
                .mapToObj(i -> new EngineOperator.Clustered(
                        batches.get(i),
                        answers.get(i),
                        perPoint * batches.get(i).points().count()))
                .toList();
    }

    @Override
    public void close() {
        engine.close();
    }
}
