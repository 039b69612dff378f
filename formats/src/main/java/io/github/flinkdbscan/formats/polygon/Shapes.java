package io.github.flinkdbscan.formats.polygon;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The polygons of one feature's geometry. A closed line and a point with a radius are areas too. */
final class Shapes {

    /** With this many corners, a polygon is within 0.004% of its circle's radius. */
    private static final int CORNERS_OF_A_CIRCLE = 360;

    /** By the member that a geometry has in Esri's JSON, what GeoJSON calls it. */
    private static final SortedMap<String, String> ESRI_TYPES =
            new TreeMap<>(Map.of("rings", "Polygon", "paths", "MultiLineString", "points", "MultiPoint", "x", "Point"));

    private static final double LARGEST_RADIUS = 5e6;
    private static final Pattern RADIUS = Pattern.compile("radius(?:in)?(\\p{L}*)");
    private static final Pattern LENGTH = Pattern.compile("(\\d+\\.?\\d*(?:E\\d)?) ?(\\p{L}*)");

    final List<double[][][]> polygons = new ArrayList<>();

    /** The parts that have no inside. */
    int passedOver;

    private final JsonNode properties;

    Shapes(JsonNode properties) {
        this.properties = properties;
    }

    /** For a geometry or a whole file, which may say what its coordinates are. */
    static void requireDegrees(JsonNode holder) throws BadRecord {
        for (String place : List.of("/crs/properties/name", "/crs/properties/code", "/spatialReference/wkid")) {
            PointEncodings.requireDegrees(holder.at(place).asText());
        }
    }

    void add(JsonNode geometry) throws BadRecord {
        requireDegrees(geometry);
        String member =
                ESRI_TYPES.keySet().stream().filter(geometry::has).findFirst().orElse("coordinates");
        String type = ESRI_TYPES.getOrDefault(member, geometry.path("type").asText());
        JsonNode coordinates = member.equals("x")
                ? JsonNodeFactory.instance.arrayNode().add(geometry.get("x")).add(geometry.get("y"))
                : geometry.path(member);
        if (type.equals("GeometryCollection")) {
            for (JsonNode part : array(geometry.path("geometries"))) {
                add(part);
            }
            return;
        }
        for (JsonNode part : type.startsWith("Multi") ? array(coordinates) : List.of(coordinates)) {
            switch (type.replaceFirst("^Multi", "")) {
                case "Polygon" -> addPolygon(array(part));
                case "LineString" -> addLine(part);
                case "Point", "Circle" -> addCircle(part, radiusIn(geometry.has("radius") ? geometry : properties));
                case "Topology" -> throw BadRecord.malformed("it is TopoJSON; convert it to GeoJSON, as ogr2ogr does");
                default -> throw BadRecord.malformed("it is no GeoJSON geometry, nor a polygon in Esri's JSON");
            }
        }
    }

    /** Rounding collapses a small ring to a line or a point. */
    private void addPolygon(Iterable<JsonNode> rings) throws BadRecord {
        List<double[][]> kept = new ArrayList<>();
        for (JsonNode ring : rings) {
            double[][] corners = cornersOf(ring);
            if (Arrays.stream(corners)
                            .map(corner -> List.of(corner[0], corner[1]))
                            .distinct()
                            .limit(3)
                            .count()
                    < 3) {
                passedOver++;
            } else {
                kept.add(corners);
            }
        }
        if (!kept.isEmpty()) {
            polygons.add(kept.toArray(double[][][]::new));
        }
    }

    private void addLine(JsonNode line) throws BadRecord {
        double[][] corners = cornersOf(line);
        if (corners.length > 0 && Arrays.equals(corners[0], corners[corners.length - 1])) {
            addPolygon(List.of(line));
        } else {
            passedOver++;
        }
    }

    private void addCircle(JsonNode centre, double metres) throws BadRecord {
        if (metres == 0) {
            passedOver++;
            return;
        }
        double[] lonLat = cornerOf(centre);
        if (Math.abs(lonLat[0]) > 360 || Math.abs(lonLat[1]) > 90) {
            throw BadRecord.malformed(
                    "the centre " + Arrays.toString(lonLat) + " is not a longitude and then a latitude, in degrees");
        }
        double lat = Math.toRadians(lonLat[1]);
        double arc = metres / Space.EARTH_RADIUS_METRES;
        double[][] ring = new double[CORNERS_OF_A_CIRCLE][];
        for (int corner = 0; corner < ring.length; corner++) {
            double bearing = -2 * Math.PI * corner / ring.length;
            double sine = Math.sin(lat) * Math.cos(arc) + Math.cos(lat) * Math.sin(arc) * Math.cos(bearing);
            double east = Math.atan2(
                    Math.sin(bearing) * Math.sin(arc),
                    Math.cos(lat) * Math.cos(arc) - Math.sin(lat) * Math.sin(arc) * Math.cos(bearing));
            ring[corner] = new double[] {
                Math.IEEEremainder(lonLat[0] + Math.toDegrees(east), 360),
                Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, sine))))
            };
        }
        polygons.add(new double[][][] {ring});
    }

    /** In metres, or 0 if there is none. The unit may follow the number or the name, or be a property of its own. */
    private static double radiusIn(JsonNode holder) throws BadRecord {
        String number = "0";
        String unit = "";
        for (Map.Entry<String, JsonNode> property : holder.properties()) {
            String name = Names.plain(property.getKey());
            Matcher radius = RADIUS.matcher(name);
            if (name.matches("(radius)?units?")) {
                unit += property.getValue().asText("");
            } else if (radius.matches() && !property.getValue().asText("").isEmpty()) {
                number = property.getValue().asText();
                unit += radius.group(1);
            }
        }
        Matcher length = LENGTH.matcher(number);
        unit = length.matches() ? (unit + length.group(2)).toLowerCase(Locale.ROOT) : "?";
        double metres = number.equals("0")
                ? 0
                : unit.matches("(m|met(er|re)s?)*")
                        ? Double.parseDouble(length.group(1))
                        : unit.matches("(km|kilomet(er|re)s?)+")
                                ? 1000 * Double.parseDouble(length.group(1))
                                : Double.NaN;
        if (!(metres <= LARGEST_RADIUS)) {
            throw BadRecord.malformed(
                    "its radius " + BadRecord.quote(number) + " is not in metres or kilometres, or is over 5000 km");
        }
        return metres;
    }

    private static double[][] cornersOf(JsonNode ring) throws BadRecord {
        double[][] corners = new double[array(ring).size()][];
        for (int corner = 0; corner < corners.length; corner++) {
            corners[corner] = cornerOf(ring.get(corner));
        }
        return corners;
    }

    private static double[] cornerOf(JsonNode pair) throws BadRecord {
        if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
            throw BadRecord.malformed("it has a corner that is not a pair of numbers");
        }
        return new double[] {pair.get(0).doubleValue(), pair.get(1).doubleValue()};
    }

    private static JsonNode array(JsonNode node) throws BadRecord {
        if (!node.isArray()) {
            throw BadRecord.malformed("it lacks an array that its type needs");
        }
        return node;
    }
}
