package io.github.flinkdbscan.formats.reading;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A record that was not clustered. */
@SuppressWarnings("ArrayRecordComponent")
public record Reject(Reason reason, String detail, Origin origin, byte @Nullable [] raw) {
    /** Each is a stable word of the output, in lower case. Checkpoints hold their numbers, so add only at the end. */
    public enum Reason {
        MALFORMED,
        MISSING_FIELD,
        OUT_OF_RANGE,
        LATE,
        FUTURE,
        TOO_LARGE,
        LOST,
        NO_FIX,
        AMBIGUOUS;

        @SuppressWarnings("EnumOrdinal") // Flink stores it so too
        public int number() {
            return ordinal();
        }

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
