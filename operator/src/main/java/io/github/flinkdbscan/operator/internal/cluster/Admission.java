package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the first stage does with each record: rejects it, leaves it out by its area, or lets it go on. */
final class Admission<T> {
    private final RecordFields<T> fields;
    private final Exclusions<T> exclusions;
    private final RejectionOutput<T> rejections;

    Admission(RecordFields<T> fields, Exclusions<T> exclusions, RejectionOutput<T> rejections) {
        this.fields = fields;
        this.exclusions = exclusions;
        this.rejections = rejections;
    }

    /** Whether the record may go on unless its window has closed. It must have no id to check. */
    static <T> boolean passes(RecordFields<T> fields, Fence fence, T record) {
        return fields.check(record) == null
                && fields.checkValues(record) == null
                && !Exclusions.covers(fields, fence, record);
    }

    /** Returns whether it may go on. */
    boolean admits(T record, long window, boolean closed) {
        Rejection<T> rejection = problemWith(record, window, closed);
        if (rejection != null) {
            rejections.reject(rejection, window);
            return false;
        }
        // An id that has entered an area must not stay at its last place outside, so its latest record is found first.
        if (!fields.spec().latestPerId() && exclusions.covers(record)) {
            exclusions.count(record);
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
