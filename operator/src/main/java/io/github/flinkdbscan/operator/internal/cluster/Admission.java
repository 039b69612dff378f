package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.window.SubtaskTotals;
import java.time.Instant;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;

/** What the first stage does with each record: rejects it, leaves it out by its area, or lets it go on. */
final class Admission<T> {
    private final RecordFields<T> fields;
    private final Fence fence;
    private final RejectionOutput<T> rejections;
    private final SubtaskTotals totals;
    private final Counter excluded;

    Admission(
            RecordFields<T> fields,
            Fence fence,
            RejectionOutput<T> rejections,
            SubtaskTotals totals,
            MetricGroup metrics) {
        this.fields = fields;
        this.fence = fence;
        this.rejections = rejections;
        this.totals = totals;
        excluded = metrics.addGroup("dbscan").counter("excluded");
    }

    /** Whether the record may go on unless its window has closed. It must have no id to check. */
    static <T> boolean passes(RecordFields<T> fields, Fence fence, T record) {
        return fields.check(record) == null
                && fields.checkValues(record) == null
                && !isFencedOut(fields, fence, record);
    }

    private static <T> boolean isFencedOut(RecordFields<T> fields, Fence fence, T record) {
        double[] position = fence.isInUse() ? fields.coordinates().apply(record) : null;
        return position != null && fence.leavesOut(position[0], position[1]);
    }

    /** Returns whether it may go on. */
    boolean admits(T record, long window, boolean closed) {
        Rejection<T> rejection = problemWith(record, window, closed);
        if (rejection != null) {
            rejections.reject(rejection, window);
            return false;
        }
        if (isFencedOut(fields, fence, record)) {
            excluded.inc();
            totals.add(Total.EXCLUDED, 1);
            return false;
        }
        return true;
    }

    private @Nullable Rejection<T> problemWith(T record, long window, boolean closed) {
        Rejection<T> rejection = fields.check(record);
        if (rejection == null) {
            rejection = fields.checkValues(record);
        }
        if (rejection == null && fields.spec().latestPerId() && fields.idOf(record) == null) {
            return new Rejection<>(record, Rejection.Reason.MISSING_FIELD, "it has no id, which latest-per-id needs");
        }
        if (rejection == null && closed) {
            return new Rejection<>(
                    record,
                    Rejection.Reason.LATE,
                    "its window, which ended at "
                            + Instant.ofEpochMilli(fields.spec().windows().end(window)) + ", had closed");
        }
        return rejection;
    }
}
