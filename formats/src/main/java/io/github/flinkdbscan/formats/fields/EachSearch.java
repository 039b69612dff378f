package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.value.Ambiguous;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the arrays of a sample's documents whose elements hold positions. */
final class EachSearch {
    private final Sample outlines;
    private final FieldChoice asked;

    /** By the array's path, with {@code *} for the index of an outer one. */
    private final Map<String, Sample> arrays = new TreeMap<>();

    EachSearch(Sample outlines, FieldChoice asked) {
        this.outlines = outlines;
        this.asked = asked;
        outlines.entries.forEach(this::addElementsOf);
        arrays.entrySet()
                .removeIf(array ->
                        !Names.isEligible(array.getKey()) || !new PositionSearch(array.getValue(), asked).findsAny());
    }

    /** Null if a document is itself a position, or nothing shows otherwise. */
    @Nullable
    String find(Consumer<String> warnings) throws Ambiguous {
        List<String> withOwnPosition =
                arrays.keySet().stream().filter(this::standsBesideOwnPosition).toList();
        List<String> open = arrays.keySet().stream()
                .filter(path -> !withOwnPosition.contains(path))
                .toList();
        List<String> ofOthers = withOwnPosition.stream()
                .filter(path -> asked.position().contains("")
                        && !Objects.requireNonNull(arrays.get(path))
                                .names()
                                .usual(FieldAliases.ID)
                                .isEmpty()
                        && !Names.isElsewhere(path)
                        && !path.matches("(?i).*(stop|waypoint|route).*"))
                .toList();
        if (asked.each() == null && open.size() > 1) {
            throw new Ambiguous("several arrays hold positions: " + Names.shown(open, ", ") + "; choose one with "
                    + ReadOption.EACH);
        }
        if (asked.each() == null && open.isEmpty() && !ofOthers.isEmpty()) {
            throw new Ambiguous("a record has a position of its own, and more under " + Names.shown(ofOthers.get(0))
                    + "; give " + ReadOption.EACH + " for those, or name its own with " + ReadOption.LAT + " and "
                    + ReadOption.LON);
        }
        String each = asked.each() != null ? asked.each() : open.isEmpty() ? emptyCollection() : open.get(0);
        arrays.keySet().stream()
                .filter(path -> !path.equalsIgnoreCase(each))
                .forEach(path -> warnings.accept("the positions under " + Names.shown(path) + " are not read; "
                        + ReadOption.EACH + " " + path + " would read those"));
        return each;
    }

    private @Nullable String emptyCollection() {
        return outlines.texts("type").contains("FeatureCollection") ? "features" : null;
    }

    private boolean standsBesideOwnPosition(String path) {
        String array = path.replaceFirst("\\.\\*.*", "");
        Sample holders = new Sample();
        outlines.entries.stream()
                .filter(entry -> entry.names().has(array + ".0"))
                .forEach(holders::add);
        PositionSearch own = new PositionSearch(holders, asked);
        return own.findsAny()
                && (own.places.isEmpty() || !Names.isElsewhere(own.places.get(0).name()));
    }

    private void addElementsOf(Sample.Entry document) {
        List<String> names = document.names().all();
        for (int field = 0; field + 1 < names.size(); field++) {
            String name = names.get(field);
            String array = Names.parent(name);
            if (!Nest.OBJECT.equals(document.values().get(field)) || !Nest.ARRAY.equals(document.value(array))) {
                continue;
            }
            Sample elements = arrays.computeIfAbsent(Names.indexesIn(array).replaceAll("*"), unused -> new Sample());
            if (elements.entries.size() < 100) {
                List<String> own = names.stream()
                        .skip(field + 1L)
                        .takeWhile(inner -> inner.startsWith(name + "."))
                        .map(inner -> inner.substring(name.length() + 1))
                        .toList();
                elements.add(new Sample.Entry(
                        new FieldNames(own, new int[0]), document.values().subList(field + 1, field + 1 + own.size())));
            }
        }
    }
}
