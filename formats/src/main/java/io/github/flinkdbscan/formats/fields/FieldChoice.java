package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.option.ReadOption;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that the user named. Those that are not named are looked for, or are not in use.
 *
 * @param named the names that each option was given; never an empty list
 * @param timeNeeded whether a record without a time is a reject
 * @param idNeeded likewise for an id
 */
public record FieldChoice(Map<ReadOption, List<String>> named, boolean timeNeeded, boolean idNeeded)
        implements Serializable {
    private static final String ALL = "*";

    public FieldChoice {
        named = Map.copyOf(named);
    }

    /** GPS points whose position, time and id all have their usual names. */
    public static FieldChoice usual() {
        return new FieldChoice(Map.of(), true, false);
    }

    /** With an option's fields, or without the option if there are none. */
    public FieldChoice with(ReadOption option, List<String> names) {
        Map<ReadOption, List<String>> changed = new HashMap<>(named);
        changed.put(option, List.copyOf(names));
        changed.values().removeIf(List::isEmpty);
        return new FieldChoice(changed, timeNeeded, idNeeded);
    }

    public FieldChoice with(ReadOption option, @Nullable String name) {
        return with(option, name == null ? List.of() : List.of(name));
    }

    /** With the user's expressions. A field that they define under a usual name is the one to use, unless another is named. */
    public FieldChoice withExpressions(List<String> definitions, List<String> conditions) {
        FieldChoice choice = with(ReadOption.FIELD, definitions).with(ReadOption.WHERE, conditions);
        if (gps() && !named.containsKey(ReadOption.POSITION)) {
            choice = choice.preferringDefined(ReadOption.LAT, FieldAliases.LAT)
                    .preferringDefined(ReadOption.LON, FieldAliases.LON);
            choice = choice.position().equals(List.of("", ""))
                    ? choice.preferringDefined(ReadOption.POSITION, FieldAliases.POSITION)
                    : choice;
        }
        return choice.preferringDefined(ReadOption.TIME, FieldAliases.TIME)
                .preferringDefined(ReadOption.ID, FieldAliases.ID);
    }

    private FieldChoice preferringDefined(ReadOption option, FieldAliases usual) {
        // A date may be only half of the time.
        List<String> fitting = Formulas.namesDefinedIn(this).stream()
                .filter(name -> usual.fits(name)
                        && !Names.isElsewhere(name)
                        && !Names.leaf(name).equals("date"))
                .distinct()
                .toList();
        return named.containsKey(option) || fitting.size() != 1 ? this : with(option, fitting);
    }

    public boolean hasExpressions() {
        return named.containsKey(ReadOption.FIELD) || named.containsKey(ReadOption.WHERE);
    }

    /** The fields that options name, and those that expressions read. */
    public Stream<String> used() {
        return Stream.concat(given(), Formulas.namesReadIn(this).stream());
    }

    public FieldChoice needing(boolean time, boolean id) {
        return new FieldChoice(named, time, id);
    }

    public List<String> names(ReadOption option) {
        return named.getOrDefault(option, List.of());
    }

    /** For an option that takes one field. */
    public @Nullable String name(ReadOption option) {
        return named.containsKey(option) ? names(option).get(0) : null;
    }

    public boolean gps() {
        return !named.containsKey(ReadOption.COORDINATES);
    }

    public Space space() {
        return gps() ? Space.gps() : Space.sensors(position().size());
    }

    /** A sensor's coordinates; or one field that holds latitude and longitude; or those two, each empty if it was not named. */
    public List<String> position() {
        if (!gps()) {
            return names(ReadOption.COORDINATES);
        }
        return named.containsKey(ReadOption.POSITION)
                ? names(ReadOption.POSITION)
                : List.of(
                        Objects.requireNonNullElse(name(ReadOption.LAT), ""),
                        Objects.requireNonNullElse(name(ReadOption.LON), ""));
    }

    public List<String> time() {
        return names(ReadOption.TIME);
    }

    /** As it was given; see {@link KeyFields}. */
    public @Nullable String id() {
        return name(ReadOption.ID);
    }

    /** As it was given; see {@link KeyFields}. */
    public @Nullable String key() {
        return name(ReadOption.KEY);
    }

    public @Nullable String weight() {
        return name(ReadOption.WEIGHT);
    }

    /** The fields that conditions are on, without the time. */
    public List<String> within() {
        return names(ReadOption.WITHIN);
    }

    /** The fields that are kept by name. */
    public List<String> keep() {
        return names(ReadOption.KEEP).stream().filter(name -> !name.equals(ALL)).toList();
    }

    /** Whether all of a record's own fields are kept, after those. */
    public boolean keepsAll() {
        return names(ReadOption.KEEP).contains(ALL);
    }

    /** The array whose elements are the positions. */
    public @Nullable String each() {
        return name(ReadOption.EACH);
    }

    /** Every field of a position that was named. */
    public Stream<String> given() {
        return given(KeyFields::split);
    }

    /** Takes the way to split the name of a key or an id into those of its fields. */
    Stream<String> given(Function<@Nullable String, List<String>> parts) {

        Stream<String> others = Stream.of(
                        ReadOption.TIME,
                        ReadOption.ID,
                        ReadOption.KEY,
                        ReadOption.WEIGHT,
                        ReadOption.WITHIN,
                        ReadOption.KEEP)
                .flatMap(option -> (option == ReadOption.KEY || option == ReadOption.ID
                                ? parts.apply(name(option))
                                : option == ReadOption.KEEP ? keep() : names(option))
                        .stream());
        return Stream.concat(position().stream().map(PositionCandidate::withoutScale), others)
                .filter(name -> !name.isEmpty());
    }

    /** Whether columns are all chosen by number, so that a table needs no header. */
    public boolean isByNumber() {
        return !position().contains("")
                && given().allMatch(name -> FieldNames.isNumber(name) || name.matches("(kafka|file|folder)\\..+"));
    }

    /** With an array that was named as the coordinates replaced by its elements. */
    FieldChoice expanded(FieldNames fields) {
        List<Integer> array = gps() || position().size() != 1
                ? List.of()
                : fields.matching(position().get(0));
        List<String> elements = array.isEmpty()
                ? List.of()
                : IntStream.iterate(0, i -> i + 1)
                        .mapToObj(i -> fields.name(array.get(0)) + "." + i)
                        .takeWhile(fields::has)
                        .toList();
        return elements.isEmpty() ? this : with(ReadOption.COORDINATES, elements);
    }

    public boolean keepsAny() {
        return named.containsKey(ReadOption.KEEP);
    }

    /** Whether the times bear on the clusters: through the windows, a condition, or an id's latest record. */
    public boolean timeMatters() {
        return timeNeeded || idNeeded;
    }
}
