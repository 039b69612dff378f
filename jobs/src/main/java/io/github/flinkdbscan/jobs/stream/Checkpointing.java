package io.github.flinkdbscan.jobs.stream;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.common.config.ConfigDef;

/** What the stream job needs of Flink's checkpoints. */
public final class Checkpointing {
    private static final String TIMEOUT = "transaction.timeout.ms";

    private static final String COMPRESSION = "state.backend.rocksdb.compression.per.level";

    private Checkpointing() {}

    /** Takes from the cluster's settings those that bear on the job's needs, where the client has none of its own. */
    public static void inherit(StreamExecutionEnvironment env, Configuration cluster) {
        Configuration inherited = new Configuration();
        Stream.of(
                        CheckpointingOptions.CHECKPOINTING_INTERVAL,
                        CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS,
                        CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE,
                        CheckpointingOptions.MAX_CONCURRENT_CHECKPOINTS,
                        CheckpointingOptions.ENABLE_UNALIGNED,
                        CheckpointingOptions.ENABLE_UNALIGNED_INTERRUPTIBLE_TIMERS,
                        PipelineOptions.OBJECT_REUSE,
                        JobManagerOptions.SCHEDULER,
                        JobManagerOptions.SCHEDULER_MODE)
                .filter(option -> !((Configuration) env.getConfiguration()).contains(option))
                .forEach(option -> copy(option, cluster, inherited));
        if (cluster.containsKey(COMPRESSION) && !((Configuration) env.getConfiguration()).containsKey(COMPRESSION)) {
            inherited.setString(COMPRESSION, cluster.getString(COMPRESSION, ""));
        }
        env.configure(inherited);
    }

    private static <T> void copy(ConfigOption<T> option, Configuration from, Configuration to) {
        from.getOptional(option).ifPresent(value -> to.set(option, value));
    }

    /** Sets whichever of the job's needs the cluster or the user has left open. */
    public static void addDefaults(StreamExecutionEnvironment env) {
        Configuration missing = new Configuration();
        Configuration given = (Configuration) env.getConfiguration();
        if (!given.contains(CheckpointingOptions.CHECKPOINTING_INTERVAL)) {
            // Output can be read only once a checkpoint has committed it.
            missing.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(700));
            missing.set(
                    CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS,
                    given.getOptional(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)
                            .orElse(Duration.ofMillis(400)));
        }
        if (!given.containsKey(COMPRESSION)) {
            // A window is read once and then dropped, and its coordinates hardly compress.
            missing.setString(COMPRESSION, "NO_COMPRESSION");
        }
        List<ConfigOption<Boolean>> wanted = new ArrayList<>(List.of(PipelineOptions.OBJECT_REUSE));
        if (suitsUnaligned(given)) {
            // These let a checkpoint through while a large window is being emitted.
            wanted.add(CheckpointingOptions.ENABLE_UNALIGNED);
            wanted.add(CheckpointingOptions.ENABLE_UNALIGNED_INTERRUPTIBLE_TIMERS);
        }
        wanted.stream().filter(option -> !given.contains(option)).forEach(option -> missing.set(option, true));
        env.configure(missing);
    }

    /** Flink takes unaligned checkpoints one at a time, and a scheduler that rescales from them could close windows early. */
    private static boolean suitsUnaligned(Configuration given) {
        return given.get(CheckpointingOptions.MAX_CONCURRENT_CHECKPOINTS) == 1
                && given.get(JobManagerOptions.SCHEDULER) != JobManagerOptions.SchedulerType.Adaptive
                && !given.contains(JobManagerOptions.SCHEDULER_MODE);
    }

    /** Without exact checkpoints a window would count some points twice after a failure, and so find clusters that are not there. */
    static void requireExactState(ReadableConfig flink) {
        if (flink.get(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE) == CheckpointingMode.AT_LEAST_ONCE) {
            throw new IllegalArgumentException(
                    "execution.checkpointing.mode is AT_LEAST_ONCE, so after a failure a window would count points twice;"
                            + " add -Dexecution.checkpointing.mode=EXACTLY_ONCE");
        }
    }

    /** A warning for each setting that could make a job with transactions restart again and again. */
    static List<String> risks(ReadableConfig flink, Properties producer) {
        List<String> risks = new ArrayList<>();
        long interval = flink.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                .orElse(Duration.ZERO)
                .toMillis();
        long timeout = (Integer) ConfigDef.parseType(TIMEOUT, producer.get(TIMEOUT), ConfigDef.Type.INT);
        if (interval > timeout / 2) {
            risks.add("warning: execution.checkpointing.interval is " + interval
                    + " ms and transaction.timeout.ms only " + timeout
                    + "; the job restarts whenever a transaction times out, so shorten the first or raise the second");
        }
        return risks;
    }
}
