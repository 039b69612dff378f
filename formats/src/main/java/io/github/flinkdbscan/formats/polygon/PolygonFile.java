package io.github.flinkdbscan.formats.polygon;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.flinkdbscan.formats.file.Encoding;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the areas of a feature collection, of single features or geometries, or of a sequence of any of those, in GeoJSON or Esri's JSON. */
public final class PolygonFile {

    private static final long MAX_BYTES = 64 << 20;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** A feature that has an area. Its labels are its id and those of its properties that could name it. */
    record Feature(int number, Map<String, String> labels, List<double[][][]> polygons) {}

    private final List<Feature> features = new ArrayList<>();
    private int seen;
    private int passedOver;

    private PolygonFile() {}

    /** Throws for a file that has shapes but no area, which would otherwise hold no point in silence. */
    public static PolygonFile read(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            throw new IOException(Files.exists(path) ? "it is not a plain file" : "there is no such file");
        }
        if (Files.size(path) > MAX_BYTES) {
            throw new IOException(
                    "it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB; simplify its outlines");
        }
        PolygonFile file = new PolygonFile();
        try (JsonParser json = MAPPER.createParser(Encoding.reader(path))) {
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
                                    : ", at line " + e.getLocation().getLineNr()) + ": "
                            + BadRecord.printable(e.getOriginalMessage()),
                    e);
        } catch (BadRecord e) {
            throw new IOException(e.detail(), e);
        }
        if (file.features.isEmpty() && file.passedOver > 0) {
            throw new IOException(
                    "it has only points and lines; an area is a polygon, a closed line, or a point with a radius");
        }
        return file;
    }

    /** Its polygons, with no names. */
    public List<NamedPolygon> polygons() {
        return polygons(Collections.nCopies(features.size(), ""));
    }

    /** Its polygons, named by this property, or if that is null by the one that plainly holds names. Throws if there is none. */
    public List<NamedPolygon> zones(@Nullable String property) throws IOException {
        return polygons(ZoneNames.of(features, property));
    }

    private List<NamedPolygon> polygons(List<String> names) {
        return IntStream.range(0, features.size())
                .boxed()
                .flatMap(i -> features.get(i).polygons().stream()
                        .map(rings -> new NamedPolygon(features.get(i).number(), names.get(i), rings)))
                .toList();
    }

    /** How many points, lines and collapsed rings it has, which have no inside. */
    public int passedOver() {
        return passedOver;
    }

    /** Holds one feature at a time as a tree, which is many times the size of its numbers. */
    private void addDocument(JsonParser json) throws IOException, BadRecord {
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
        Shapes.requireDegrees(rest);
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
        seen++;
        JsonNode properties = feature.has("attributes") ? feature.get("attributes") : feature.path("properties");
        Shapes shapes = new Shapes(properties);
        try {
            if (!feature.path("geometry").isNull()) {
                shapes.add(feature.has("geometry") ? feature.get("geometry") : feature);
            }
        } catch (BadRecord e) {
            throw new IOException("feature " + seen + ": " + e.detail(), e);
        }
        passedOver += shapes.passedOver;
        if (!shapes.polygons.isEmpty()) {
            features.add(new Feature(seen, ZoneNames.labelsOf(feature.path("id"), properties), shapes.polygons));
        }
    }
}
