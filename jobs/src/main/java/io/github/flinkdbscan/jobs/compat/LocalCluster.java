package io.github.flinkdbscan.jobs.compat;

import java.util.concurrent.CompletableFuture;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.RpcServiceSharing;

/** A Flink cluster in this process. It starts in the background, which takes about a second. */
public final class LocalCluster {
    private final MiniCluster cluster;
    private final CompletableFuture<MiniCluster> started = new CompletableFuture<>();

    public LocalCluster(Configuration settings) {
        cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(settings)
                .setNumSlotsPerTaskManager(settings.get(TaskManagerOptions.NUM_TASK_SLOTS))
                .setRpcServiceSharing(RpcServiceSharing.SHARED)
                .build());
        new Thread(this::start, "flink-start").start();
    }

    private void start() {
        try {
            cluster.start();
            started.complete(cluster);
        } catch (Exception | Error e) {
            started.completeExceptionally(e);
        }
    }

    /** Waits until it has started. */
    MiniCluster get() {
        return started.join();
    }

    public boolean isRunning() {
        return started.isDone() && cluster.isRunning();
    }

    /** One that is still starting does so first. */
    public CompletableFuture<Void> close() {
        return started.handle((running, failure) -> cluster).thenCompose(MiniCluster::closeAsync);
    }
}
