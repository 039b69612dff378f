package io.github.flinkdbscan.jobs.report;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import java.io.Serializable;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Which mistakes an input could show at all, so that {@link InputStats} counts only their signs.
 *
 * @param guessedTimes whether the user left the times' format open
 * @param changingZone the zone of times that have none, if it ever changes its clocks
 */
public record InputTraits(
        boolean gps, boolean guessedTimes, @Nullable ZoneId changingZone) implements Serializable {
    public static InputTraits of(ReadPlan plan) {
        ZoneId zone = plan.times().zone();
        return new InputTraits(
                plan.fields().gps(),
                plan.times().format() == null,
                zone.getRules().isFixedOffset() ? null : zone);
    }
}
