package io.github.flinkdbscan.jobs.decode;

import io.github.flinkdbscan.jobs.decode.FieldNames.Usual;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which of a record's fields plays which part. An index of -1 means that none does. */
public final class Binding {
    private static final Pattern ARRAY_ELEMENT = Pattern.compile("(.+)\\.1\\.");

    final int[] position;
    final int[] time;
    final int id;
    final int key;
    final int weight;
    final int[] keep;

    /** The field that must say {@code Point}, if the position is a GeoJSON geometry. */
    final int geometryType;

    private final FieldChoice choice;
    private final List<String> names;
    private final FieldNames finder;

    /** Throws if a field that is needed is missing or ambiguous, with the option that settles it. */
    public Binding(FieldChoice choice, List<String> names) throws BadRecord {
        this.choice = choice;
        this.names = names;
        finder = new FieldNames(names);
        List<String> geometries = choice.position().equals(List.of("", "")) ? finder.geometries() : List.of();
        if (geometries.size() == 1) {
            position = new int[] {
                names.indexOf(geometries.get(0) + "coordinates.1"), names.indexOf(geometries.get(0) + "coordinates.0")
            };
            geometryType = names.indexOf(geometries.get(0) + "type");
        } else {
            position = choice.gps()
                    ? new int[] {
                        usualOrGiven(choice.position().get(0), Usual.LAT, "latitude", "--lat"),
                        usualOrGiven(choice.position().get(1), Usual.LON, "longitude", "--lon")
                    }
                    : allGiven(choice.position(), "--coordinates");
            geometryType = -1;
        }
        time = choice.time().isEmpty() ? usualTime() : allGiven(choice.time(), "--time");
        id = choice.id() == null
                ? usualId()
                : choice.idNeeded() ? given(choice.id(), "--id") : optional(choice.id(), "--id");
        key = choice.key() == null ? -1 : given(choice.key(), "--key");
        weight = choice.weight() == null ? -1 : given(choice.weight(), "--weight");
        keep = new int[choice.keep().size()];
        for (int i = 0; i < keep.length; i++) {
            keep[i] = optional(choice.keep().get(i), "--keep");
        }
    }

    /** For names that stand for a whole input: a field that a record may lack must still be somewhere. */
    public Binding requireAllGiven() throws BadRecord {
        allGiven(choice.keep(), "--keep");
        if (choice.id() != null) {
            given(choice.id(), "--id");
        }
        return this;
    }

    /** The same choice with what was found made explicit, so that a record that lacks it can't be read by another field. */
    public FieldChoice pinned() {
        boolean byName =
                geometryType < 0 && position[0] >= 0 && choice.position().contains("");
        return new FieldChoice(
                choice.gps(),
                byName ? namesOf(position) : choice.position(),
                choice.time().isEmpty() ? namesOf(time) : choice.time(),
                choice.id() == null && id >= 0 ? names.get(id) : choice.id(),
                choice.key(),
                choice.weight(),
                choice.keep(),
                choice.timeNeeded(),
                choice.idNeeded(),
                true);
    }

    public String describe() {
        StringJoiner parts = new StringJoiner(", ");
        if (choice.gps()) {
            parts.add(
                    geometryType >= 0 || position[0] < 0
                            ? "position = the GeoJSON point"
                            : "lat = " + shown(position[0]) + ", lon = " + shown(position[1]));
        } else {
            parts.add("coordinates = " + shown(position));
        }
        parts.add(time.length == 0 ? "no time" : "time = " + shown(time)).add(id < 0 ? "no id" : "id = " + shown(id));
        return parts + (key < 0 ? "" : ", key = " + shown(key)) + (weight < 0 ? "" : ", weight = " + shown(weight));
    }

    public List<String> positionTexts(Row row) {
        return Arrays.stream(position)
                .mapToObj(row::text)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The time's fields joined by a space, or null if one is empty or there is none. */
    public @Nullable String timeText(Row row) {
        String joined = null;
        for (int field : time) {
            String text = row.text(field);
            if (text == null || text.isBlank()) {
                return null;
            }
            joined = joined == null ? text : joined + " " + text;
        }
        return joined;
    }

    private int usualOrGiven(String name, Usual usual, String what, String option) throws BadRecord {
        return name.isEmpty()
                ? single(
                        finder.usual(usual),
                        "the " + what,
                        option + (usual == Usual.LAT ? ", or give --coordinates for sensor points" : ""))
                : given(name, option);
    }

    private int[] usualTime() throws BadRecord {
        List<Integer> found = choice.pinned() ? List.of() : finder.usual(Usual.TIME);
        List<Integer> byName =
                found.stream().sorted(Comparator.comparing(finder::leaf)).toList();
        if (found.size() == 2
                && finder.leaf(byName.get(0)).matches("date(utc|gmt)?")
                && finder.leaf(byName.get(1)).matches("time(utc|gmt)?")) {
            return new int[] {byName.get(0), byName.get(1)};
        }
        return found.size() == 1 || choice.timeNeeded() ? new int[] {single(found, "the time", "--time")} : new int[0];
    }

    /** Where an id only labels the output, a plain "id" wins over the other candidates. */
    private int usualId() throws BadRecord {
        List<Integer> found = finder.usual(Usual.ID);
        List<Integer> plain =
                found.stream().filter(field -> finder.leaf(field).equals("id")).toList();
        if (!choice.idNeeded() && (found.isEmpty() || plain.size() == 1)) {
            return found.isEmpty() ? -1 : plain.get(0);
        }
        return single(found, "the id", "--id");
    }

    private int[] allGiven(List<String> given, String option) throws BadRecord {
        int[] fields = new int[given.size()];
        for (int i = 0; i < fields.length; i++) {
            fields[i] = given(given.get(i), option);
        }
        return fields;
    }

    private int optional(String name, String option) throws BadRecord {
        return finder.matching(name).isEmpty() ? -1 : given(name, option);
    }

    private int given(String name, String option) throws BadRecord {
        List<Integer> found = finder.matching(name);
        if (found.isEmpty()) {
            throw BadRecord.missing("there is no field " + BadRecord.quote(name) + " for " + option
                    + "; the fields are " + finder.listAll());
        }
        return single(found, BadRecord.quote(name), option + ", by its exact name or its column number");
    }

    private int single(List<Integer> found, String what, String option) throws BadRecord {
        if (found.isEmpty()) {
            throw BadRecord.missing("no field looks like " + what + "; name it with " + option + ". The fields are "
                    + finder.listAll());
        }
        Matcher element = found.size() > 1 ? ARRAY_ELEMENT.matcher(names.get(found.get(1))) : null;
        if (element != null && element.lookingAt()) {
            throw BadRecord.malformed("a record holds many points under " + BadRecord.quote(element.group(1))
                    + "; give that array by itself, as jq '." + element.group(1).replaceAll("[^\\w.]", "_")
                    + "' prints it");
        }
        if (found.size() > 1) {
            throw BadRecord.malformed(
                    "several fields could be " + what + ": " + finder.list(found) + "; choose one with " + option);
        }
        return found.get(0);
    }

    private List<String> namesOf(int... fields) {
        return Arrays.stream(fields).mapToObj(names::get).toList();
    }

    private String shown(int... fields) {
        return namesOf(fields).stream()
                .map(name -> FieldNames.isNumber(name) ? "column " + name : BadRecord.quote(name))
                .collect(Collectors.joining(" + "));
    }
}
