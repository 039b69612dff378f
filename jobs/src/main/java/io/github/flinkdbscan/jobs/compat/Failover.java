package io.github.flinkdbscan.jobs.compat;

import java.lang.reflect.Field;
import java.util.Collection;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * In application mode a JobManager that takes over runs the main method again. It has recovered the job as it was first submitted, and
 * only waits for the method to call {@code execute}. If the method failed, the application would end, and the job with it.
 */
public final class Failover {
    private static final Logger LOG = LoggerFactory.getLogger(Failover.class);

    private Failover() {}

    public static boolean isInApplicationMode(StreamExecutionEnvironment env) {
        return "embedded".equals(env.getConfiguration().get(DeploymentOptions.TARGET));
    }

    /** Whether Flink may find a checkpoint for the job by itself, as in an upgrade of the Kubernetes operator's mode last-state. */
    public static boolean mayRestoreUnasked(StreamExecutionEnvironment env) {
        return isInApplicationMode(env)
                && !env.getConfiguration().get(HighAvailabilityOptions.HA_MODE).equalsIgnoreCase("none");
    }

    /** Whether this runs in a JobManager that has the job already. Flink keeps the ids of such jobs where only reflection finds them. */
    public static boolean hasRecoveredJob(StreamExecutionEnvironment env) {
        if (!isInApplicationMode(env)) {
            return false;
        }
        try {
            Object loader = valueOf(StreamExecutionEnvironment.class.getDeclaredField("executorServiceLoader"), env);
            for (Field field : loader.getClass().getDeclaredFields()) {
                if (Collection.class.isAssignableFrom(field.getType())
                        && valueOf(field, loader) instanceof Collection<?> ids
                        && ids.stream().anyMatch(JobID.class::isInstance)) {
                    return true;
                }
            }
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.warn("This Flink does not show whether it has recovered the job, so the job is planned anew", e);
        }
        return false;
    }

    private static Object valueOf(Field field, Object owner) throws IllegalAccessException {
        field.setAccessible(true);
        return field.get(owner);
    }

    /** Takes up the recovered job. Flink ignores the graph that it is given here, but refuses an empty one. */
    public static void rejoin(StreamExecutionEnvironment env) throws Exception {
        env.fromSequence(0, 0)
                .uid("never-run")
                .map(
                        unused -> {
                            throw new IllegalStateException(
                                    "Flink was to take up its recovered job, and started another; submit the job again");
                        },
                        Types.LONG)
                .uid("refusal")
                .sinkTo(new DiscardingSink<>())
                .uid("nowhere");
        env.execute();
    }
}
