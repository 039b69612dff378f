package io.github.flinkdbscan.formats.reading;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One input point.
 *
 * @param time null only under one window of all the input
 * @param weight 0 if weights are not in use
 * @param attributes the kept fields as a JSON object
 * @param raw the record as it came, if rejects are to show that; dropped once the reading is in a window
 */
@SuppressWarnings("ArrayRecordComponent")
public record Reading(
        @Nullable Instant time,
        double[] position,
        long weight,
        @Nullable String key,
        @Nullable String id,
        @Nullable String attributes,
        NamedValues within,
        Origin origin,
        byte @Nullable [] raw)
        implements ReadResult {

    /** With a time, a position and an id alone. */
    public static Reading plain(@Nullable Instant time, double[] position, @Nullable String id) {
        return new Reading(time, position, 0, null, id, null, NamedValues.NONE, new Origin(0, 0, 0), null);
    }

    public long millis() {
        return time == null ? 0 : time.toEpochMilli();
    }

    /** No more than the largest minPoints, which gives the same answer. */
    public int engineWeight() {
        return (int) Math.min(weight, Integer.MAX_VALUE);
    }

    @Override
    public Reading atOffset(long offset) {
        return new Reading(time, position, weight, key, id, attributes, within, origin.atOffset(offset), raw);
    }

    public Reading withoutRaw() {
        return raw == null ? this : new Reading(time, position, weight, key, id, attributes, within, origin, null);
    }
}
