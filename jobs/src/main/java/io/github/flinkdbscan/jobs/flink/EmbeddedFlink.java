package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.jobs.compat.LocalCluster;
import io.github.flinkdbscan.jobs.compat.LocalJob;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StatusLine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Runs one job on a Flink cluster in this process, on loopback. */
public final class EmbeddedFlink {
    private static final long PROGRESS_NANOS = 900_000_000;
    private static final int STOP_SECONDS = 10;
    private static final int SAVEPOINT_SECONDS = 20;

    private final Configuration configuration = new Configuration();
    private final StreamExecutionEnvironment environment;
    private @Nullable LocalCluster cluster;
    private long toldRestartAt;

    /** The user's settings win over the defaults here. */
    public EmbeddedFlink(int parallelism, Path scratch, Map<String, String> settings) {
        for (String key : List.of(
                "jobmanager.rpc.address",
                "jobmanager.bind-host",
                "taskmanager.host",
                "taskmanager.bind-host",
                "rest.address",
                "rest.bind-address")) {
            configuration.setString(key, "127.0.0.1");
        }
        int subtasks = parallelism(settings, parallelism);
        // Every pair of subtasks has a channel for each shuffle. Flink fills all of it with zeros at the start.
        // Larger or more buffers of the user's choice need more room than the defaults do.
        boolean tuned = settings.keySet().stream().anyMatch(key -> key.startsWith("taskmanager."));
        String network = Math.min(1024, (tuned ? 64 : 0) + (14 + 2L * subtasks) * subtasks) + "m";
        Map.of(
                        "parallelism.default",
                        String.valueOf(subtasks),
                        "taskmanager.numberOfTaskSlots",
                        String.valueOf(subtasks),
                        "taskmanager.memory.network.min",
                        network,
                        "taskmanager.memory.network.max",
                        network,
                        "taskmanager.memory.managed.size",
                        "512m",
                        "rest.bind-port",
                        settings.getOrDefault("rest.port", "0"),
                        "io.tmp.dirs",
                        scratch.toString(),
                        "web.tmpdir",
                        scratch.toString(),
                        "heartbeat.timeout",
                        "10 min",
                        "pekko.ask.timeout",
                        "2 min")
                .forEach(configuration::setString);
        // Heartbeats carry the accumulators, from which the status line is made.
        configuration.setString("heartbeat.interval", "1 s");
        configuration.set(PipelineOptions.OBJECT_REUSE, true).set(PipelineOptions.GENERIC_TYPES, false);
        settings.forEach(configuration::setString);
        environment = new StreamExecutionEnvironment(configuration);
    }

    public static int parallelism(Map<String, String> settings, int otherwise) {
        return Configuration.fromMap(settings)
                .getOptional(CoreOptions.DEFAULT_PARALLELISM)
                .orElse(otherwise);
    }

    public StreamExecutionEnvironment environment() {
        return environment;
    }

    /** Starts the cluster in the background, ahead of its job. Later settings of the environment reach only the job. */
    public EmbeddedFlink startCluster() {
        cluster();
        return this;
    }

    private synchronized LocalCluster cluster() {
        if (cluster == null) {
            Configuration merged = new Configuration(configuration);
            merged.addAll((Configuration) environment.getConfiguration());
            cluster = new LocalCluster(merged);
        }
        return cluster;
    }

    /** For a cluster that has been started and will get no job. */
    public void closeCluster() {
        await(cluster().close(), STOP_SECONDS);
    }

    /** Runs the job to its end, and closes the cluster. Ctrl-C stops it cleanly. */
    public Report run(String name, Observer observer) throws Exception {
        OnExit closing = new OnExit(this::closeCluster);
        try (closing) {
            startCluster();
            requireOwnAddress();
            return run(new LocalJob(name, environment, cluster()), observer);
        }
    }

    private Report run(LocalJob job, Observer observer) throws Exception {
        OnExit stopping = new OnExit(() -> stop(job, observer));
        try (stopping) {
            observer.submitting(job.id());
            CompletableFuture<Callable<Map<String, Object>>> end = job.start();
            long toldAt = System.nanoTime();
            while (true) {
                try {
                    Callable<Map<String, Object>> result =
                            end.get(observer.period().toMillis(), TimeUnit.MILLISECONDS);
                    observe(job, observer);
                    return new Report(result.call());
                } catch (InterruptedException e) {
                    observe(job, observer);
                    throw e;
                } catch (TimeoutException e) {
                    LocalJob.Status status = observe(job, observer);
                    if (status.running() && !OnExit.isExiting() && System.nanoTime() - toldAt > PROGRESS_NANOS) {
                        toldAt = System.nanoTime();
                        observer.progress(new Report(status.accumulators()));
                    }
                }
            }
        }
    }

    /** Also called as a run ends, so that a restart in its last second is told too. */
    private LocalJob.Status observe(LocalJob job, Observer observer) throws Exception {
        LocalJob.Status status = job.status().get();
        observer.status(status);
        LocalJob.Restart restart = status.restart();
        if (restart != null && restart.at() != toldRestartAt) {
            toldRestartAt = restart.at();
            observer.restarting(restart.cause());
        }
        return status;
    }

    private static void requireOwnAddress() throws IOException {
        try {
            InetAddress.getLocalHost();
        } catch (UnknownHostException e) {
            String name = String.valueOf(e.getMessage()).replaceFirst(":.*", "");
            throw new IOException(
                    "Flink needs an address for this machine's name, and there is none; add the line '127.0.0.1 " + name
                            + "' to /etc/hosts, or to a file named by JAVA_OPTS=-Djdk.net.hosts.file=FILE",
                    e);
        }
    }

    /** Stopping with a savepoint commits all that was emitted. Failing that, cancelling at least aborts the open transactions. */
    private void stop(LocalJob job, Observer observer) {
        if (cluster().isRunning() && OnExit.isExiting()) {
            StatusLine.erase();
            configuration
                    .getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY)
                    .flatMap(folder -> await(job.stopWithSavepoint(folder), SAVEPOINT_SECONDS))
                    .ifPresent(
                            problem -> StatusLine.note(
                                    "warning: stopping without a savepoint, as " + problem
                                            + ". Output since the last checkpoint is not committed; a run that resumes from that makes it again"));
            await(job.cancel(), STOP_SECONDS);
            await(job.status().thenAccept(status -> observer.stopped(new Report(status.accumulators()))), STOP_SECONDS);
        }
    }

    /** Returns what went wrong, if anything did. */
    private static Optional<String> await(CompletableFuture<?> step, int seconds) {
        return step.handle((value, failure) -> Optional.ofNullable(failure)
                        .map(cause -> "it failed (" + innermost(cause).getMessage() + ")"))
                .completeOnTimeout(Optional.of("it took more than " + seconds + " s"), seconds, TimeUnit.SECONDS)
                .join();
    }

    private static Throwable innermost(Throwable failure) {
        return failure.getCause() == null ? failure : innermost(failure.getCause());
    }
}
