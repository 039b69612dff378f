package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** A Flink for each attempt at a replay. The first starts at once, so that it is ready by the time that the inputs are surveyed. */
public final class ReplayClusters implements AutoCloseable {
    private static final String BACKEND = "state.backend.type";

    private final int subtasks;
    private final Path scratch;
    private final Map<String, String> settings = new HashMap<>();
    private final OnExit closingUnused;
    private volatile @Nullable EmbeddedFlink unused;

    public ReplayClusters(ClusterSpec spec, Map<String, String> given, Path scratch) {
        this.scratch = scratch;
        // A subtask is a thread for each stage, and in a replay all are busy.
        subtasks = Pipeline.usefulParallelism(spec, Runtime.getRuntime().availableProcessors() / 2);
        // The state is read once or twice and then dropped, so packing it would only cost time.
        settings.put("state.backend.rocksdb.compression.per.level", "NO_COMPRESSION");
        settings.put("state.backend.rocksdb.compaction.style", "UNIVERSAL");
        // With these a stage takes input while it emits.
        settings.put("execution.checkpointing.unaligned.enabled", "true");
        settings.put("execution.checkpointing.unaligned.interruptible-timers.enabled", "true");
        settings.putAll(given);
        // Results are collected as they come, so a second attempt would repeat them.
        settings.put("restart-strategy.type", "none");
        unused = new EmbeddedFlink(subtasks, scratch, settings).startCluster();
        closingUnused = new OnExit(() -> Optional.ofNullable(unused).ifPresent(EmbeddedFlink::closeCluster));
    }

    /** The caller must run a job on it, which closes it. */
    EmbeddedFlink next(boolean onHeap) {
        EmbeddedFlink flink =
                Objects.requireNonNullElseGet(unused, () -> new EmbeddedFlink(subtasks, scratch, settings));
        unused = null;
        flink.environment()
                .configure(Configuration.fromMap(
                        Map.of(BACKEND, settings.getOrDefault(BACKEND, onHeap ? "hashmap" : "rocksdb"))));
        return flink;
    }

    @Override
    public void close() {
        closingUnused.close();
    }
}
