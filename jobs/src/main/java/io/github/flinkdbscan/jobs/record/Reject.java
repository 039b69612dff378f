package io.github.flinkdbscan.jobs.record;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A record that was not clustered. */
@SuppressWarnings("ArrayRecordComponent")
public record Reject(Reason reason, String detail, Origin origin, byte @Nullable [] raw) {
    /** Each is a stable word of the output, in lower case. */
    public enum Reason {
        MALFORMED,
        MISSING_FIELD,
        OUT_OF_RANGE,
        LATE,
        FUTURE,
        TOO_LARGE;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
