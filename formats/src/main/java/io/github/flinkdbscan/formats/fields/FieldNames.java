package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.NearMisses;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.Utf8;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds fields among a record's names, whatever their letter case, spaces and punctuation. */
public final class FieldNames {
    private static final Pattern NUMBER = Pattern.compile("[1-9]\\d{0,5}");
    private static final int LISTED = 40;

    private final List<String> names;
    private final int[] columns;
    private final Map<String, Integer> firsts = new HashMap<>();
    private final Map<FieldAliases, List<String>> usual = new EnumMap<>(FieldAliases.class);

    /** For a table's header. */
    public FieldNames(List<String> names) {
        this(names, IntStream.range(0, names.size()).toArray());
    }

    FieldNames(Row.Shape shape) {
        this(shape.names(), shape.columns());
    }

    FieldNames(List<String> names, int[] columns) {
        this.names = names;
        this.columns = columns;
        for (int field = 0; field < names.size(); field++) {
            firsts.putIfAbsent(names.get(field), field);
        }
    }

    static boolean isNumber(String name) {
        return NUMBER.matcher(name).matches();
    }

    /** Whether these could be the header of a table with the wanted fields. */
    public boolean couldServe(FieldChoice choice) {
        List<String> defined = Formulas.namesDefinedIn(choice);
        // A defined field would make any line a header, so it takes one that an expression reads.
        return defined.isEmpty()
                ? serves(choice)
                : Formulas.namesReadIn(choice).stream()
                                .anyMatch(name ->
                                        !isNumber(name) && !matching(name).isEmpty())
                        && new FieldNames(Stream.concat(names.stream(), defined.stream())
                                        .toList())
                                .serves(choice);
    }

    private boolean serves(FieldChoice choice) {
        return choice.given(given -> KeyFields.in(this, given))
                        .allMatch(name -> name.matches("(file|folder)\\..+")
                                || !matching(name).isEmpty())
                && (!choice.position().contains("")
                        || !PositionCandidate.byName(this, choice).isEmpty()
                        || !usual(FieldAliases.POSITION).isEmpty())
                && (!choice.timeNeeded()
                        || !choice.time().isEmpty()
                        || usualTime() >= 0
                        || !TimeParts.inColumns(this).isEmpty());
    }

    /** Whether these words name some of the columns of another header, or a position by themselves. */
    public boolean isHeaderLike(FieldNames other) {
        return names.stream()
                                .filter(name -> !name.isEmpty()
                                        && !other.matchingOwn(name).isEmpty())
                                .distinct()
                                .count()
                        >= 2
                || (!usual(FieldAliases.LAT).isEmpty()
                        && !usual(FieldAliases.LON).isEmpty());
    }

    /** The first field that has a usual name of a time, or -1. */
    public int usualTime() {
        return usual(FieldAliases.TIME).stream().findFirst().map(this::indexOf).orElse(-1);
    }

    List<String> all() {
        return names;
    }

    /** A record's own fields, or a GeoJSON feature's properties, by name. A name that is there twice gets a number. */
    Map<String, Integer> own() {
        String prefix = has("geometry") && has("properties") ? "properties." : "";
        Map<String, Integer> own = new LinkedHashMap<>();
        for (int field : prefix.isEmpty() ? columns : membersOf(prefix)) {
            String name = names.get(field).substring(prefix.length());
            String free = name.isEmpty() ? String.valueOf(own.size() + 1) : name;
            for (int twin = 2; own.containsKey(free); twin++) {
                free = name + "_" + twin;
            }
            own.put(free, field);
        }
        return own;
    }

    private int[] membersOf(String prefix) {
        IntStream.Builder members = IntStream.builder();
        String inside = null;
        for (int field = 0; field < names.size(); field++) {
            String name = names.get(field);
            if (name.startsWith(prefix) && (inside == null || !name.startsWith(inside))) {
                members.add(field);
                inside = name + ".";
            }
        }
        return members.build().toArray();
    }

    /** What to say of a name that no field has: the likely ones, or else all. */
    String insteadOf(String name) {
        List<String> near = NearMisses.of(name, names.stream().map(Names::bare).toList());
        return near.isEmpty() ? "the fields are " + listAll() : "is it " + Names.shown(near, " or ") + "?";
    }

    String name(int field) {
        return names.get(field);
    }

    boolean has(String name) {
        return firsts.containsKey(name);
    }

    /** -1 if there is none. */
    int indexOf(String name) {
        return firsts.getOrDefault(name, -1);
    }

    /** The fields that a given name could mean: in the element, else in the nearest envelope. */
    public List<Integer> matching(String given) {
        List<Integer> own = Names.isOfEnvelope(given) ? List.of() : matchingOwn(given);
        return own.isEmpty() ? matchingEnvelope(given) : own;
    }

    List<Integer> matchingOwn(String given) {
        List<Integer> found = matching(given, false);
        return found.isEmpty() && isNumber(given) && Integer.parseInt(given) <= columns.length
                ? List.of(columns[Integer.parseInt(given) - 1])
                : found;
    }

    List<Integer> matchingEnvelope(String given) {
        return matching(Names.bare(given), true).stream().limit(1).toList();
    }

    /** By the strictest reading that finds any. */
    private List<Integer> matching(String given, boolean ofEnvelope) {
        List<Integer> found = where(ofEnvelope, given::equals);
        for (String prefix :
                isNumber(given) || Names.plain(given).isEmpty() ? List.<String>of() : List.of("", "properties.")) {
            String wanted = Names.plain(prefix + given);
            found = found.isEmpty()
                    ? where(ofEnvelope, name -> Names.plain(name).equals(wanted))
                    : found;
        }
        return found;
    }

    private List<Integer> where(boolean ofEnvelope, Predicate<String> test) {
        return IntStream.range(0, names.size())
                .filter(field ->
                        Names.isOfEnvelope(names.get(field)) == ofEnvelope && test.test(Names.bare(names.get(field))))
                .boxed()
                .toList();
    }

    /** The fields with a usual name that could be the record's own. */
    List<String> usual(FieldAliases kind) {
        return usual.computeIfAbsent(
                kind,
                unused -> names.stream()
                        .filter(name -> kind.fits(name)
                                && Names.isEligible(name)
                                && (kind == FieldAliases.POSITION || kind == FieldAliases.TIME || !has(name + ".0")))
                        .distinct()
                        .toList());
    }

    /** The one field that a given name means. */
    int given(String name, ReadOption option) throws BadRecord {
        return single(matching(name), name, option);
    }

    int[] given(List<String> names, ReadOption option) throws BadRecord {
        int[] fields = new int[names.size()];
        for (int i = 0; i < fields.length; i++) {
            fields[i] = given(names.get(i), option);
        }
        return fields;
    }

    int single(List<Integer> found, String name, ReadOption option) throws BadRecord {
        if (found.isEmpty()) {
            throw BadRecord.missing(
                    "there is no field " + BadRecord.quote(name) + " for " + option + "; the fields are " + listAll());
        }
        if (found.size() > 1) {
            throw BadRecord.malformed(several(
                    BadRecord.quote(name),
                    found.stream().map(names::get).toList(),
                    option + ", by its exact name or its column number"));
        }
        return found.get(0);
    }

    BadRecord noneLike(String what, ReadOption option) {
        return noneLike(what, option.toString());
    }

    BadRecord noneLike(String what, String option) {
        return BadRecord.missing(
                "no field looks like " + what + "; name it with " + option + ". The fields are " + listAll());
    }

    static String several(String what, List<String> candidates, String option) {
        return "several fields could be " + what + ": " + list(candidates) + "; choose one with " + option;
    }

    String listAll() {
        return list(names)
                + (names.stream().anyMatch(Utf8::isDamaged)
                        ? " (some are not valid text; see " + ReadOption.ENCODING + ")"
                        : "");
    }

    private static String list(List<String> names) {
        return names.stream()
                .limit(LISTED)
                .map(name -> BadRecord.quote(Names.bare(name)))
                .collect(Collectors.joining(", ", "", names.size() > LISTED ? ", ..." : ""));
    }
}
