package io.github.flinkdbscan.formats.polygon;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Utf8;
import io.github.flinkdbscan.formats.value.Decimal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names a file's zones, all by one property. */
final class ZoneNames {

    private static final int MAX_NAME = 4096;
    private static final int LISTED = 20;

    /** Stands among a feature's labels for its own id. No property has this name, as it is left out. */
    private static final String FEATURE_ID = "";

    /** The usual names of such a property, from the surest down. */
    private static final List<String> USUAL = List.of("name", "(?i)name", "(?i)zone", "(?i).*name.*");

    private ZoneNames() {}

    static Map<String, String> labelsOf(JsonNode id, JsonNode properties) {
        Map<String, String> labels = new LinkedHashMap<>();
        Stream.concat(
                        properties
                                .propertyStream()
                                .filter(property -> !property.getKey().isEmpty()),
                        Stream.of(Map.entry(FEATURE_ID, id)))
                .filter(label -> label.getValue().isNumber()
                        || (label.getValue().isTextual()
                                && !label.getValue().textValue().isBlank()))
                .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
        return labels;
    }

    /** A name for each feature. One that lacks the property goes by its id. */
    static List<String> of(List<PolygonFile.Feature> features, @Nullable String given) throws IOException {
        if (features.isEmpty()) {
            return List.of();
        }
        Map<String, Set<String>> values = new LinkedHashMap<>();
        features.forEach(feature -> feature.labels()
                .forEach((property, value) -> values.computeIfAbsent(property, unused -> new LinkedHashSet<>())
                        .add(value)));
        String property = given == null ? plain(values, features.size()) : named(given, values);
        List<String> names = new ArrayList<>();
        for (PolygonFile.Feature feature : features) {
            String name =
                    feature.labels().getOrDefault(property, feature.labels().getOrDefault(FEATURE_ID, ""));
            if (name.isEmpty() || name.length() > MAX_NAME || Utf8.isDamaged(name)) {
                throw new IOException("feature " + feature.number()
                        + (name.isEmpty()
                                ? " has no name in " + BadRecord.quote(property) + choices(values)
                                : Utf8.isDamaged(name)
                                        ? " has a name that is not valid text; save the file as UTF-8"
                                        : " has a name longer than the limit of " + MAX_NAME + " characters"));
            }
            names.add(name);
        }
        return names;
    }

    private static String named(String given, Map<String, Set<String>> values) throws IOException {
        List<String> alike = values.containsKey(given)
                ? List.of(given)
                : values.keySet().stream().filter(given::equalsIgnoreCase).toList();
        if (alike.size() != 1 && !(given.equals("id") && values.containsKey(FEATURE_ID))) {
            throw new IOException("it has no property " + BadRecord.quote(given) + choices(values));
        }
        return alike.isEmpty() ? FEATURE_ID : alike.get(0);
    }

    /** The only property of the surest usual name; else the id, or the only text. A category is no name, though parts of one zone may share theirs. */
    private static String plain(Map<String, Set<String>> values, int features) throws IOException {
        List<String> texts = values.keySet().stream()
                .filter(property -> !property.equals(FEATURE_ID)
                        && !values.getOrDefault(property, Set.of()).stream().allMatch(Decimal::isNumber))
                .toList();
        List<String> best = Stream.concat(
                        Stream.concat(USUAL.stream(), Stream.of(FEATURE_ID, "(?i)id"))
                                .map(usual -> values.keySet().stream()
                                        .filter(property -> property.matches(usual))
                                        .toList()),
                        Stream.of(texts))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (best.size() == 1) {
            int distinct = values.getOrDefault(best.get(0), Set.of()).size();
            boolean mayRepeat = best.get(0).equalsIgnoreCase("name") && 2 * distinct >= features;
            // Numbers, such as areas, nearly always differ.
            // So they tell against a property only if most zones share its values.
            Collection<String> rivals =
                    2 * distinct > features || best.get(0).equalsIgnoreCase("name") ? texts : values.keySet();
            if (mayRepeat
                    || rivals.stream()
                            .allMatch(other ->
                                    values.getOrDefault(other, Set.of()).size() <= distinct)) {
                return best.get(0);
            }
        }
        throw new IOException(
                values.isEmpty()
                        ? "its polygons have no name; give each the property \"name\""
                        : "no single property plainly names its zones" + choices(values));
    }

    private static String choices(Map<String, Set<String>> values) {
        return values.entrySet().stream()
                .limit(LISTED)
                .map(label -> BadRecord.quote(label.getKey().equals(FEATURE_ID) ? "id" : label.getKey()) + " (such as "
                        + BadRecord.quote(label.getValue().iterator().next()) + ")")
                .collect(Collectors.joining(", ", "; choose one of ", " with " + ReadOption.ZONE_NAME));
    }
}
