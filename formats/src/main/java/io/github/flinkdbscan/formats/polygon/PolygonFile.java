package io.github.flinkdbscan.formats.polygon;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the polygons of a feature collection, of single features or geometries, or of a sequence of any of those. */
public final class PolygonFile {
    private static final long MAX_BYTES = 64 << 20;
    private static final int MAX_NAME = 4096;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final List<NamedPolygon> polygons = new ArrayList<>();
    private int features;

    private PolygonFile() {}

    /** Throws for anything that is no polygon, which would otherwise hold no point in silence. */
    public static List<NamedPolygon> read(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            throw new IOException(Files.exists(path) ? "it is not a plain file" : "there is no such file");
        }
        if (Files.size(path) > MAX_BYTES) {
            throw new IOException(
                    "it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB; simplify its outlines");
        }
        PolygonFile file = new PolygonFile();
        try (JsonParser json = MAPPER.createParser(path.toFile())) {
            if (json.nextToken() == null) {
                throw new IOException("it is empty");
            }
            do {
                file.addDocument(json);
            } while (json.nextToken() != null);
        } catch (JsonProcessingException e) {
            throw new IOException(
                    "it is not GeoJSON"
                            + (e.getLocation() == null
                                    ? ""
                                    : ", at line " + e.getLocation().getLineNr()) + ": " + e.getOriginalMessage(),
                    e);
        }
        return file.polygons;
    }

    /** Holds one feature at a time as a tree, which is many times the size of its numbers. */
    private void addDocument(JsonParser json) throws IOException {
        if (json.isExpectedStartArrayToken()) {
            addFeatures(json);
            return;
        }
        ObjectNode rest = MAPPER.createObjectNode();
        boolean collection = false;
        for (String name = json.isExpectedStartObjectToken() ? json.nextFieldName() : null;
                name != null;
                name = json.nextFieldName()) {
            if (json.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
                collection = true;
                addFeatures(json);
            } else {
                rest.set(name, MAPPER.readTree(json));
            }
        }
        String system = rest.at("/crs/properties/name").asText("CRS84");
        if (!system.matches("(?i).*(CRS:?84h?|\\D(4326|4269|4258|4283|4979|7844))")) {
            throw new IOException(
                    "its coordinates are in " + BadRecord.quote(system) + "; convert them to degrees (WGS 84)");
        }
        if (!collection) {
            addFeature(rest);
        }
    }

    private void addFeatures(JsonParser json) throws IOException {
        while (json.nextToken() != JsonToken.END_ARRAY) {
            addFeature(MAPPER.readTree(json));
        }
    }

    private void addFeature(JsonNode feature) throws IOException {
        features++;
        JsonNode geometry = feature.has("geometry") ? feature.get("geometry") : feature;
        if (!(feature.has("geometry") && geometry.isNull())) {
            addGeometry(geometry, nameOf(feature));
        }
    }

    private void addGeometry(JsonNode geometry, @Nullable String name) throws IOException {
        String type = geometry.path("type").asText();
        switch (type) {
            case "Polygon" -> addPolygon(geometry.path("coordinates"), name);
            case "MultiPolygon" -> {
                for (JsonNode part : array(geometry.path("coordinates"))) {
                    addPolygon(part, name);
                }
            }
            case "GeometryCollection" -> {
                for (JsonNode part : array(geometry.path("geometries"))) {
                    addGeometry(part, name);
                }
            }
            default ->
                throw wrong((type.isEmpty() ? "is no GeoJSON geometry" : "is a " + BadRecord.quote(type))
                        + "; only polygons have an inside");
        }
    }

    private void addPolygon(JsonNode coordinates, @Nullable String name) throws IOException {
        double[][][] rings = new double[array(coordinates).size()][][];
        for (int ring = 0; ring < rings.length; ring++) {
            rings[ring] = new double[array(coordinates.get(ring)).size()][];
            for (int corner = 0; corner < rings[ring].length; corner++) {
                JsonNode pair = coordinates.get(ring).get(corner);
                if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
                    throw wrong("has a corner that is not a pair of numbers");
                }
                rings[ring][corner] =
                        new double[] {pair.get(0).doubleValue(), pair.get(1).doubleValue()};
            }
        }
        if (name != null && name.length() > MAX_NAME) {
            throw wrong("has a name longer than the limit of " + MAX_NAME + " characters");
        }
        if (rings.length > 0) {
            polygons.add(new NamedPolygon(features, name, rings));
        }
    }

    private JsonNode array(JsonNode node) throws IOException {
        if (!node.isArray()) {
            throw wrong("lacks an array that its type needs");
        }
        return node;
    }

    private IOException wrong(String what) {
        return new IOException("feature " + features + " " + what);
    }

    /** The first of these that exactly one property is: called name, or zone; ending in name; the id; the only text. */
    private static @Nullable String nameOf(JsonNode feature) {
        List<Map.Entry<String, JsonNode>> properties = feature.path("properties")
                .propertyStream()
                .filter(property -> isLabel(property.getValue()))
                .toList();
        Function<String, List<JsonNode>> called = pattern -> properties.stream()
                .filter(property -> property.getKey().matches(pattern))
                .map(Map.Entry::getValue)
                .toList();
        return Stream.of(
                        called.apply("name"),
                        called.apply("(?i)name"),
                        called.apply("(?i)zone"),
                        called.apply("(?i).*name"),
                        Stream.of(feature.path("id"))
                                .filter(PolygonFile::isLabel)
                                .toList(),
                        called.apply("(?i)id"),
                        called.apply(".*").stream().filter(JsonNode::isTextual).toList())
                .filter(found -> found.size() == 1)
                .findFirst()
                .map(found -> found.get(0).asText())
                .orElse(null);
    }

    private static boolean isLabel(JsonNode value) {
        return value.isNumber() || (value.isTextual() && !value.textValue().isBlank());
    }
}
