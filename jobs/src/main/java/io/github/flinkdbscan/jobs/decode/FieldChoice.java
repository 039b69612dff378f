package io.github.flinkdbscan.jobs.decode;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that the user named. Those left null or empty are looked for by their usual names, or are not in use.
 *
 * @param position latitude and longitude, either of which may be empty text, or a sensor's coordinates
 * @param pinned whether the names were settled from a file's first records, so that nothing more is looked for
 */
public record FieldChoice(
        boolean gps,
        List<String> position,
        List<String> time,
        @Nullable String id,
        @Nullable String key,
        @Nullable String weight,
        List<String> keep,
        boolean timeNeeded,
        boolean idNeeded,
        boolean pinned)
        implements Serializable {

    /** GPS points whose position, time and id all have their usual names. */
    public static FieldChoice usual() {
        return new FieldChoice(true, List.of("", ""), List.of(), null, null, null, List.of(), true, false, false);
    }

    /** Every name that was given. */
    public Stream<String> given() {
        return Stream.of(
                        position.stream(),
                        time.stream(),
                        keep.stream(),
                        Stream.of(id, key, weight).filter(Objects::nonNull))
                .flatMap(names -> names)
                .filter(name -> !name.isEmpty());
    }

    /** Whether columns are all chosen by number, so that a table needs no header. */
    public boolean isByNumber() {
        return !position.contains("")
                && given().allMatch(name -> FieldNames.isNumber(name) || Decoder.KAFKA_FIELDS.contains(name));
    }

    /** With an array that was named as the coordinates replaced by its elements. */
    public FieldChoice expanded(List<String> names) {
        int array = gps || position.size() != 1
                ? -1
                : new FieldNames(names)
                        .matching(position.get(0)).stream().findFirst().orElse(-1);
        List<String> elements = array < 0
                ? List.of()
                : IntStream.iterate(0, i -> i + 1)
                        .mapToObj(i -> names.get(array) + "." + i)
                        .takeWhile(names::contains)
                        .toList();
        return elements.isEmpty()
                ? this
                : new FieldChoice(gps, elements, time, id, key, weight, keep, timeNeeded, idNeeded, pinned);
    }
}
