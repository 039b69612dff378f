package io.github.flinkdbscan.kafka.compat;

import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.connector.source.RichSourceReaderContext;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.runtime.execution.SuppressRestartsException;

/** The few things that are needed of Flink's runtime. */
public final class FlinkInternals {
    private FlinkInternals() {}

    /** A failure that ends the job, because a restart would only meet it again. */
    public static RuntimeException unrecoverable(Exception cause) {
        return new SuppressRestartsException(cause);
    }

    /** Whether this is the wrapper that {@link #unrecoverable} makes. */
    public static boolean isUnrecoverable(Throwable failure) {
        return failure instanceof SuppressRestartsException;
    }

    /** Through which a reader reaches the job's accumulators. */
    public static RuntimeContext runtimeOf(SourceReaderContext context) {
        return ((RichSourceReaderContext) context).getRuntimeContext();
    }
}
