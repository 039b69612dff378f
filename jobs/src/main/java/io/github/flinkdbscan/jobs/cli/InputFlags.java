package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.Formulas;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Within;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read a record. */
final class InputFlags {

    /** What --accept takes beside the names of rules. These are for one start of a stream, and other commands ignore them. */
    static final List<String> RISKS = List.of("start-over", "new-topic", "new-fields", "lost-output");

    @Option(
            names = "--lat",
            paramLabel = "FIELD",
            description =
                    "The latitude. A FIELD is a name, a dotted path or a column number from 1; usual names for position, time and id are found unasked.")
    private String lat = "";

    @Option(names = "--lon", paramLabel = "FIELD", description = "The longitude.")
    private String lon = "";

    @Option(
            names = "--position",
            paramLabel = "FIELD",
            description = "One field with both: WKT, WKB, GeoJSON or \"lat,lon\".")
    private @Nullable String position;

    @Option(
            names = "--each",
            paramLabel = "PATH",
            description = "The array whose elements are the positions, where a record holds many.")
    private @Nullable String each;

    @Option(
            names = "--coordinates",
            split = ",",
            paramLabel = "FIELD",
            description = "1 to 8 coordinates of sensor points, in place of --lat and --lon.")
    private List<String> coordinates = new ArrayList<>();

    @Option(
            names = "--time",
            split = ",",
            paramLabel = "FIELD",
            description = "The time. Several fields, such as a date and a clock, are read together.")
    private List<String> time = new ArrayList<>();

    @Option(
            names = "--id",
            paramLabel = "FIELD[,FIELD...]",
            description = "The vehicle or sensor, by one field or several together.")
    private @Nullable String id;

    @Option(
            names = "--key",
            paramLabel = "FIELD[,FIELD...]",
            description = "Cluster each value of this field, or of these together, alone.")
    private @Nullable String key;

    @Option(
            names = "--within",
            paramLabel = "FIELD=LIMIT",
            description =
                    "Neighbours must also be this close: time=120s, COG=30deg for an angle, or SOG=2. Up to four.")
    private List<String> within = new ArrayList<>();

    @Option(
            names = "--weight",
            paramLabel = "FIELD",
            description = "A whole number from 1 that counts towards --min-points.")
    private @Nullable String weight;

    @Option(
            names = "--keep",
            split = ",",
            paramLabel = "FIELD",
            description = "Copy these fields to the output's attributes; '*' copies all.")
    private List<String> keep = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "CONDITION",
            description =
                    "Keep only the records that meet this, such as 'route != 7 && has(speed)'. The language is CEL.")
    private List<String> filters = new ArrayList<>();

    @Option(
            names = "--field",
            paramLabel = "NAME=EXPRESSION",
            description = "Define a field, or replace one, for any option to name: 'lat=lat_deg + lat_min / 60'.")
    private List<String> definitions = new ArrayList<>();

    @Option(
            names = "--time-format",
            paramLabel = "PATTERN",
            description =
                    "A java.time pattern, day-first, month-first, excel, ticks, filetime, or epoch-seconds, -millis, -micros or -nanos.")
    private @Nullable String timeFormat;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "For times that have none, such as Europe/Berlin. Default: UTC.")
    private @Nullable String zone;

    @Option(
            names = "--format",
            paramLabel = "json|csv",
            description = "Default: found from a file; JSON on Kafka unless the fields are column numbers.")
    private InputOptions.@Nullable Family format;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "One character, tab or space. Default: found from a file; a comma on Kafka.")
    private @Nullable String delimiter;

    @Option(
            names = "--columns",
            split = ",",
            paramLabel = "NAME",
            description = "Names for the columns of CSV that has no header.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal sign of sensor values, where the input leaves it open.")
    private @Nullable String decimal;

    @Option(
            names = "--reject-zero",
            description = "Reject points within a kilometre of (0, 0) too, or sensor points that are all 0.")
    private boolean rejectZero;

    @Option(
            names = "--raw-rejects",
            description =
                    "Put the whole record in each reject. By default it has only the fields in use, unless the record can't be parsed.")
    private boolean rawRejects;

    @Option(
            names = "--accept",
            split = ",",
            paramLabel = "RULE",
            description =
                    "Go on although this rule doubts the input, such as no_fix or rejects. For stream also start-over: discard any state, and write the output again; or new-topic, new-fields, lost-output: resume although the topic is a copy, other fields are named, or output was lost.")
    private List<String> accepted = new ArrayList<>();

    /** Takes one of {@link #RISKS}. */
    boolean accepts(String risk) {
        return accepted.contains(risk);
    }

    /** The names of the rules that were accepted. */
    List<String> acceptedRules() {
        return accepted.stream()
                .filter(word -> !RISKS.contains(word))
                .distinct()
                .toList();
    }

    private Checks checks(boolean transcoded) {
        Set<Rule> settled = EnumSet.noneOf(Rule.class);
        for (String word : acceptedRules()) {
            settled.add(Rule.named(word)
                    .orElseThrow(() -> new IllegalArgumentException("--accept takes " + String.join(", ", RISKS)
                            + " or a rule, not '" + word + "'; the rules are "
                            + Arrays.stream(Rule.values()).map(Rule::word).collect(Collectors.joining(", ")))));
        }
        // Whoever has named these has answered the question that the rule would ask.
        settled.addAll(settled.contains(Rule.NO_FIX) ? Set.of(Rule.PLACEHOLDER) : Set.of());
        settled.addAll(zone == null ? Set.of() : Set.of(Rule.ZONE_FIELD, Rule.MIXED_ZONES));
        settled.addAll(lat.isEmpty() || lon.isEmpty() ? Set.of() : Set.of(Rule.SWAPPED));
        Set<String> angles = conditions().stream()
                .filter(one -> one.condition().angular())
                .map(Within::name)
                .collect(Collectors.toSet());
        return new Checks(settled, rejectZero, transcoded, angles, Map.of(), List.of());
    }

    boolean isGps() {
        return coordinates.isEmpty();
    }

    FieldChoice fields() {
        if (!isGps() && !(lat + lon).isEmpty()) {
            throw new IllegalArgumentException("give --coordinates or --lat and --lon, not both");
        }
        if (position != null && (position.isBlank() || !isGps() || !(lat + lon).isEmpty())) {
            throw new IllegalArgumentException(
                    "--position takes one field, in place of --lat and --lon or --coordinates");
        }
        if (!lat.isEmpty() && lat.equals(lon)) {
            throw new IllegalArgumentException("--lat and --lon are both '" + lat + "'");
        }
        if (Stream.concat(coordinates.stream(), time.stream()).anyMatch(String::isBlank)) {
            throw new IllegalArgumentException("neither --time nor --coordinates takes an empty field");
        }
        return FieldChoice.usual()
                .with(ReadOption.LAT, lat.isEmpty() ? null : lat)
                .with(ReadOption.LON, lon.isEmpty() ? null : lon)
                .with(ReadOption.POSITION, position)
                .with(ReadOption.COORDINATES, coordinates)
                .with(ReadOption.TIME, time)
                .with(ReadOption.ID, id)
                .with(ReadOption.KEY, key)
                .with(ReadOption.WEIGHT, weight)
                .with(
                        ReadOption.WITHIN,
                        conditions().stream()
                                .filter(one -> !one.isTime())
                                .map(Within::name)
                                .toList())
                .with(ReadOption.KEEP, keep.stream().distinct().toList())
                .with(ReadOption.EACH, eachPath())
                .withExpressions(definitions, filters);
    }

    List<Within> conditions() {
        try {
            return within.stream()
                    .map(text ->
                            Within.parse(text.replaceFirst("(?i)^\\s*time(?=\\s*=)", Within.TIME), Within.TIME::equals))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "--within " + e.getMessage()
                            + (String.valueOf(e.getMessage()).contains("only a time")
                                    ? ". The event time is called time, as in time=120s"
                                    : ""),
                    e);
        }
    }

    /** The array that a record itself is needs no name. */
    private @Nullable String eachPath() {
        return each == null || each.matches("[.$]?")
                ? null
                : each.replaceAll("^\\$?\\.|\\[\\*?]$", "").replaceAll("\\[\\*?]", ".*");
    }

    /** The specification says whether a record must have a time and an id. */
    InputOptions options(ClusterSpec spec, @Nullable Charset encoding) {
        return options(
                !spec.windows().isAll() || spec.within().stream().anyMatch(Within::isTime), spec.needsIds(), encoding);
    }

    InputOptions options(boolean timeNeeded, boolean idNeeded, @Nullable Charset encoding) {
        if (decimal != null && !decimal.matches("point|comma")) {
            throw new IllegalArgumentException("--decimal '" + decimal + "' is neither point nor comma");
        }
        // For its refusal of an expression that is not sound.
        new Formulas(fields(), Decimal.PLAIN, timeStyle());
        return new InputOptions(
                fields().needing(timeNeeded, idNeeded),
                timeStyle(),
                format,
                delimiter(),
                List.copyOf(columns),
                decimal == null ? null : Decimal.valueOf(decimal.toUpperCase(Locale.ROOT)),
                encoding,
                checks(encoding != null && !encoding.equals(StandardCharsets.UTF_8)),
                rawRejects);
    }

    private TimeStyle timeStyle() {
        try {
            TimeStyle style = new TimeStyle(timeFormat, ZoneId.of(Objects.requireNonNullElse(zone, "UTC")), null, null);
            new TimeParser(style);
            return style;
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    "--time-zone '" + zone + "' is no zone; give one such as Europe/Berlin or +02:00", e);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "--time-format '" + timeFormat + "' is no java.time pattern: " + e.getMessage(), e);
        }
    }

    private @Nullable Character delimiter() {
        if (delimiter == null) {
            return null;
        }
        String character =
                delimiter.equals("tab") || delimiter.equals("\\t") ? "\t" : delimiter.equals("space") ? " " : delimiter;
        if (!character.matches("[\\p{ASCII}&&[^\"#\\r\\n]]")) {
            throw new IllegalArgumentException("--delimiter '" + delimiter
                    + "' is not tab, space, or one ASCII character other than a quote or #");
        }
        return character.charAt(0);
    }
}
