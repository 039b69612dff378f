package io.github.flinkdbscan.operator.internal.window;

import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.InternalTimeServiceManager;
import org.apache.flink.streaming.api.operators.sorted.state.BatchExecutionInternalTimeServiceManager;

/** Refuses Flink's batch mode. That mode ignores a timer that a timer sets, so it would drop most of the output without a failure. */
public final class StreamingOnly {
    private static final String REFUSAL = "Dbscan can't run in batch mode, where Flink would drop part of its output;"
            + " set execution.runtime-mode to STREAMING, which also reads a bounded input to its end";

    private StreamingOnly() {}

    /** Fails early, while the job is being built. */
    public static void check(StreamExecutionEnvironment env) {
        if (env.getConfiguration().get(ExecutionOptions.RUNTIME_MODE) == RuntimeExecutionMode.BATCH) {
            throw new IllegalStateException(REFUSAL);
        }
    }

    /** Only a running stage knows what AUTOMATIC came to, or that the mode was set later. */
    static void check(InternalTimeServiceManager<?> timers) {
        if (timers instanceof BatchExecutionInternalTimeServiceManager) {
            throw KeyGroupMemory.refusal(REFUSAL);
        }
    }
}
