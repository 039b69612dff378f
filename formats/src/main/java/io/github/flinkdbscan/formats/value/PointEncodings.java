package io.github.flinkdbscan.formats.value;

import io.github.flinkdbscan.formats.reading.BadRecord;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a position from one value: WKT, WKB as bytes, hexadecimal or base64, or "lat,lon". */
public final class PointEncodings {
    private static final List<String> TYPES = List.of(
            "Geometry",
            "Point",
            "LineString",
            "Polygon",
            "MultiPoint",
            "MultiLineString",
            "MultiPolygon",
            "GeometryCollection");
    private static final Pattern WKT = Pattern.compile(
            "(?is)(?:SRID=(\\d{1,9}); ?)?(" + String.join("|", TYPES) + ") ?(?:ZM|Z|M)? ?(\\(.*|EMPTY)");
    private static final Pattern WKT_POINT = Pattern.compile("\\( ?([^\\s()]+) +([^\\s()]+)(?: +[^\\s()]+){0,2} ?\\)");
    private static final Pattern PAIR =
            Pattern.compile("(?:geo:)?\\(? ?([-+]?[\\d.]+[NS]?) ?[,; ] ?([-+]?[\\d.]+[EW]?) ?\\)?");
    private static final Pattern HEX = Pattern.compile("(?:\\\\x|0x)?(0[01]\\p{XDigit}{16,})");
    private static final Pattern BASE64 = Pattern.compile("A[AQ][A-Za-z0-9+/]{26,}={0,2}");

    /** Systems of degrees that agree with WGS 84 to a few metres, by EPSG's codes. 0 is none given, and 83 and 84 are OGC's. */
    private static final Set<Long> IN_DEGREES =
            Pattern.compile("\\s+").splitAsStream("""
            0 83 84 4326 4979 8999 9000 4258 4937 4171 9777 9782 4151 4173 4180 4619 4659 5324 4661 4669 4670 6706 4747 4761 4765 4081
            5252 7798 7683 4740 4269 4152 4759 6318 6783 4140 4617 4483 6365 4170 4674 4686 4189 4190 4694 5340 5360 5373 5381 4624 4627
            4687 4749 4283 7844 7843 4167 4490 4612 6668 4737 3824 4742 4755 4757 4148""").map(Long::valueOf).collect(Collectors.toSet());

    private static final int HAS_SRID = 0x20000000;
    private static final int POINT_BYTES = 21;

    private PointEncodings() {}

    /** Whether a value is WKT or WKB, of any shape. That is proof enough without a name. */
    public static boolean isGeometry(@Nullable Object value) {
        if (value instanceof String text && text.length() < "POINT(0 0)".length()) {
            return false;
        }
        return (value instanceof String text && WKT.matcher(text).matches()) || binary(value) != null;
    }

    /** Two numbers with points, which a decimal comma can't be taken for. */
    public static boolean isPair(@Nullable Object value) {
        Matcher pair = value instanceof String text ? PAIR.matcher(text) : null;
        return pair != null
                && pair.matches()
                && pair.group(1).contains(".")
                && pair.group(2).contains(".");
    }

    /** Whether it is two numbers with nothing to say which is which. */
    public static boolean isBarePair(@Nullable Object value) {
        return value instanceof String text && PAIR.matcher(text.strip()).matches() && !text.matches(".*[NSEWg].*");
    }

    /** Returns the latitude and the longitude. {@code lonFirst} bears only on a pair of bare numbers. */
    public static double[] parse(@Nullable Object value, boolean lonFirst) throws BadRecord {
        String text = value instanceof String written ? written.strip() : null;
        if (value == null || "".equals(text)) {
            throw BadRecord.missing("the position has no value");
        }
        Matcher wkt = text == null ? null : WKT.matcher(text);
        if (wkt != null && wkt.matches()) {
            return fromText(wkt);
        }
        ByteBuffer wkb = binary(text == null ? value : text);
        if (wkb != null) {
            return fromBinary(wkb);
        }
        Matcher pair = text == null ? null : PAIR.matcher(text);
        if (pair != null && pair.matches()) {
            int lat = lonFirst && isBarePair(value) ? 2 : 1;
            return new double[] {Degrees.LATITUDE.parse(pair.group(lat)), Degrees.LONGITUDE.parse(pair.group(3 - lat))};
        }
        throw BadRecord.malformed("the position " + (text == null ? "" : BadRecord.quote(text) + " ")
                + "is not WKT, WKB, GeoJSON or \"lat,lon\"");
    }

    public static void requirePoint(String type) throws BadRecord {
        if (!type.equalsIgnoreCase("Point")) {
            throw BadRecord.malformed("the geometry is a " + BadRecord.quote(type) + ", not a Point");
        }
    }

    public static void requireDegrees(long srid) throws BadRecord {
        if (!IN_DEGREES.contains(srid)) {
            throw BadRecord.malformed("the geometry has SRID " + srid
                    + ", which is not known to be WGS 84's latitude and longitude; transform it to 4326");
        }
    }

    /** Takes a name such as EPSG:3857 or urn:ogc:def:crs:OGC:1.3:CRS84. */
    public static void requireDegrees(String system) throws BadRecord {
        Matcher code = Pattern.compile("(?i)(?:.*[:/])?(\\d{1,9})").matcher(system);
        if (code.matches()) {
            requireDegrees(Long.parseLong(code.group(1)));
        }
    }

    private static double[] fromText(Matcher wkt) throws BadRecord {
        requireDegrees(wkt.group(1) == null ? 0 : Long.parseLong(wkt.group(1)));
        requirePoint(wkt.group(2));
        Matcher point = WKT_POINT.matcher(wkt.group(3));
        if (!point.matches()) {
            throw wkt.group(3).startsWith("(")
                    ? BadRecord.malformed(BadRecord.quote(wkt.group()) + " is not valid WKT")
                    : BadRecord.missing("the point is empty");
        }
        return new double[] {
            Decimal.PLAIN.parse(point.group(2), "latitude"), Decimal.PLAIN.parse(point.group(1), "longitude")
        };
    }

    private static double[] fromBinary(ByteBuffer wkb) throws BadRecord {
        int type = wkb.getInt(1);
        int start = (type & HAS_SRID) == 0 ? 5 : 9;
        requireDegrees(start == 5 ? 0 : wkb.getInt(5));
        requirePoint(TYPES.get(shapeOf(type)));
        if (wkb.limit() < start + 2 * Double.BYTES) {
            throw BadRecord.malformed("the point's WKB is cut short");
        }
        if (Double.isNaN(wkb.getDouble(start))) {
            throw BadRecord.missing("the point is empty");
        }
        return new double[] {wkb.getDouble(start + Double.BYTES), wkb.getDouble(start)};
    }

    private static @Nullable ByteBuffer binary(@Nullable Object value) {
        byte[] bytes = value instanceof byte[] given ? given : value instanceof String text ? result(text) : null;
        if (bytes == null || bytes.length < POINT_BYTES || (bytes[0] & ~1) != 0) {
            return null;
        }
        ByteBuffer wkb = ByteBuffer.wrap(bytes).order(bytes[0] == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int type = wkb.getInt(1);
        return (type & 0x0FFFFFFF) < 4000 && shapeOf(type) > 0 && shapeOf(type) < TYPES.size() ? wkb : null;
    }

    private static byte @Nullable [] result(String text) {
        try {
            Matcher hex = HEX.matcher(text);
            return hex.matches()
                    ? HexFormat.of().parseHex(hex.group(1))
                    : BASE64.matcher(text).matches() ? Base64.getDecoder().decode(text) : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** PostGIS marks a third and fourth axis in the top bits, and ISO in the thousands. */
    private static int shapeOf(int type) {
        return (type & 0x0FFFFFFF) % 1000;
    }
}
