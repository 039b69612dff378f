package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Where the job of a soak runs, and the faults that can be done to it there. */
interface SoakHost extends AutoCloseable {
    /** Starts the job, from whatever state an earlier start has left. */
    void start() throws Exception;

    /** SIGKILL for the process that coordinates the job, which stays down until {@link #start}. */
    void killMaster() throws Exception;

    /** Starts the job with further flags that its state must refuse, and returns what it was told. It must be down. */
    String refusalOf(String changed) throws Exception;

    /** SIGKILL for a process that runs its tasks, and a new one in its place. */
    void killWorker() throws Exception;

    /** Stops it with a savepoint, and starts it at another parallelism. */
    void rescale(int parallelism) throws Exception;

    List<Running> processes();

    /** Fails if the job has given up. */
    void requireAlive() throws Exception;

    @Override
    void close() throws Exception;

    /** {@code stream} with a state directory. */
    final class Embedded implements SoakHost {
        private final Map<String, String> environment;
        private final Object[] command;
        private String parallelism;
        private Running job;

        Embedded(Path state, Map<String, String> environment, Object[] flags, int parallelism) {
            this.environment = environment;
            // Faults come too thick here for the usual limit on restarts.
            command = new Object[] {
                "stream",
                flags,
                "-Drestart-strategy.type=fixed-delay -Drestart-strategy.fixed-delay.attempts=1000 --state-dir",
                state
            };
            this.parallelism = "--parallelism " + parallelism;
        }

        @Override
        public void start() throws IOException {
            job = Product.start(environment, null, command, parallelism);
        }

        @Override
        public String refusalOf(String changed) throws Exception {
            try (Running refused = Product.start(environment, null, command, changed)) {
                return refused.endsWith(1).err();
            }
        }

        @Override
        public void killMaster() {
            job.close();
            parallelism = "";
        }

        @Override
        public void killWorker() throws IOException {
            killMaster();
            start();
        }

        @Override
        public void rescale(int to) throws Exception {
            job.interrupt();
            // A restart can get in the savepoint's way, and then the job must stay as it is.
            parallelism = job.err().contains("without a savepoint") ? "" : "--parallelism " + to;
            start();
        }

        @Override
        public List<Running> processes() {
            return List.of(job);
        }

        @Override
        public void requireAlive() {
            assertThat(job.isAlive()).as(job::err).isTrue();
        }

        @Override
        public void close() {
            job.close();
        }
    }

    /** The job jar on a cluster with no high availability, resubmitted from its newest checkpoint as an operator would. */
    final class OnCluster implements SoakHost {
        private final StandaloneFlink flink;
        private final Path checkpoints;
        private final Object[] flags;
        private int parallelism;
        private String restore = "";
        private String job;

        OnCluster(StandaloneFlink flink, Path checkpoints, Object[] flags, int parallelism) {
            this.flink = flink;
            this.checkpoints = checkpoints;
            this.flags = flags;
            this.parallelism = parallelism;
        }

        @Override
        public void start() throws Exception {
            job = submit("");
        }

        @Override
        public String refusalOf(String changed) throws Exception {
            String refused = submit(changed);
            flink.awaitState(refused, "FAILED");
            return flink.failures(refused);
        }

        private String submit(String more) throws Exception {
            return flink.submit(
                    "-p " + parallelism + restore,
                    flags,
                    more,
                    "-Dexecution.checkpointing.externalized-checkpoint-retention=RETAIN_ON_CANCELLATION -Dexecution.checkpointing.dir=file://"
                            + checkpoints);
        }

        @Override
        public void killMaster() throws Exception {
            flink.replaceJobManager();
            try (Stream<Path> saved = Files.list(checkpoints.resolve(job))) {
                saved.filter(checkpoint -> Files.exists(checkpoint.resolve("_metadata")))
                        .max(Comparator.comparingLong(checkpoint ->
                                Long.parseLong(checkpoint.toString().replaceAll(".*chk-", ""))))
                        .ifPresent(newest -> restore = " -s file://" + newest);
            }
        }

        @Override
        public void killWorker() throws IOException {
            flink.replaceTaskManager();
        }

        @Override
        public void rescale(int to) throws Exception {
            flink.awaitCheckpoint(job);
            restore = " -s " + flink.stopWithSavepoint(job);
            parallelism = to;
            start();
        }

        @Override
        public List<Running> processes() {
            return flink.processes();
        }

        @Override
        public void requireAlive() throws Exception {
            assertThat(flink.get("/jobs/" + job).path("state").asText())
                    .as(flink.failures(job))
                    .isNotEqualTo("FAILED");
        }

        @Override
        public void close() throws Exception {
            flink.cancelAll();
        }
    }
}
