package io.github.flinkdbscan.formats.fields;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a sample showed of the fields that the user did not name. Checkpoints hold it as JSON, so a component is never
 * renamed.
 *
 * @param each the array whose elements are the positions
 * @param position the latitude and longitude, or one field that holds both; empty for sensor points
 * @param hemispheres the fields that say N or S, and E or W, or none
 * @param times the ways to the time, each of one field or several, in the order in which a record is tried
 * @param ids likewise
 * @param rivals fields that stood beside a chosen one and said something else, so are no other spelling of it
 * @param transit whether it is GTFS-Realtime, some of whose entities are no positions
 * @param zoned whether its times have offsets or are epoch times; null if it showed neither kind, and in state from before format 4
 * @param fixFlags the fields that it showed to tell a fix from none; see {@link FixFlags#filledIn}
 * @param description the choice, for the user
 */
public record InferredFields(
        @Nullable String each,
        List<String> position,
        List<String> hemispheres,
        List<List<String>> times,
        List<String> ids,
        List<String> rivals,
        boolean transit,
        @Nullable Boolean zoned,
        List<String> fixFlags,
        String description)
        implements Serializable {
    /** State from before format 4 has no flags. */
    public InferredFields {
        fixFlags = Objects.requireNonNullElse(fixFlags, List.of());
    }

    InferredFields describedAs(String text) {
        return new InferredFields(each, position, hemispheres, times, ids, rivals, transit, zoned, fixFlags, text);
    }

    /** For an input that is read together with another whose times have offsets. */
    public InferredFields amongZonedTimes() {
        return new InferredFields(
                each, position, hemispheres, times, ids, rivals, transit, true, fixFlags, description);
    }
}
