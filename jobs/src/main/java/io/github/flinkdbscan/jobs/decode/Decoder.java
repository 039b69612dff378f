package io.github.flinkdbscan.jobs.decode;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Ranges;
import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.jobs.record.Reject;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Turns each record into a reading or a reject, and never throws for what a record holds. Not thread-safe. */
public final class Decoder {
    /** Names for what a Kafka record has beside its value. */
    public static final List<String> KAFKA_FIELDS = List.of("kafka.timestamp", "kafka.key");

    // With these limits an assignment fits Kafka's default message size, however it is escaped.
    private static final int MAX_LABEL = 4096;
    private static final int MAX_ATTRIBUTES = 128 << 10;

    private static final int REMEMBERED_SHAPES = 64;
    private static final int REMEMBERED_FIELDS = 512;

    private final Decoding decoding;
    private final FieldChoice fields;
    private final Space space;
    private final TimeParser times;
    private final boolean usesKafkaFields;
    private final Map<List<String>, Binding> bindings = new HashMap<>();
    private List<String> latestNames = List.of();
    private @Nullable Binding latestBinding;

    public Decoder(Decoding decoding) {
        this.decoding = decoding;
        fields = decoding.fields();
        space = decoding.space();
        times = new TimeParser(decoding.times());
        usesKafkaFields = fields.given().anyMatch(KAFKA_FIELDS::contains);
    }

    public Decoded decode(byte[] record, Origin origin) {
        try {
            return Decoded.of(read(decoding.format().parse(record), origin, record));
        } catch (BadRecord e) {
            return Decoded.rejected(e.reason(), e.detail(), origin, record);
        }
    }

    public Decoded decode(byte @Nullable [] value, byte @Nullable [] key, long timestamp, Origin origin) {
        try {
            return Decoded.of(read(row(value, key, timestamp), origin, value));
        } catch (BadRecord e) {
            return Decoded.rejected(e.reason(), e.detail(), origin, value);
        }
    }

    /** A Kafka record's fields. */
    public Row row(byte @Nullable [] value, byte @Nullable [] key, long timestamp) throws BadRecord {
        Row row = decoding.format().parse(value);
        if (!usesKafkaFields) {
            return row;
        }
        // A binary key becomes hexadecimal, so that two such keys can't collapse into one.
        String keyText = key == null
                ? null
                : RowFormat.isUtf8(key)
                        ? new String(key, StandardCharsets.UTF_8)
                        : HexFormat.of().formatHex(key);

        return row.with(
                KAFKA_FIELDS,
                Arrays.asList(
                        timestamp < 0 ? null : Instant.ofEpochMilli(timestamp).toString(), keyText));
    }

    /** The binding for a row's names, which is worked out once for each shape of record. */
    public Binding bind(Row row) throws BadRecord {
        if (latestBinding != null && row.names.equals(latestNames)) {
            return latestBinding;
        }
        Binding binding = bindings.get(row.names);
        if (binding == null) {
            binding = new Binding(fields, row.names);
            if (bindings.size() == REMEMBERED_SHAPES) {
                bindings.clear();
            }
            if (row.names.size() <= REMEMBERED_FIELDS) {
                bindings.put(row.names, binding);
            }
        }
        latestNames = row.names;
        latestBinding = binding;
        return binding;
    }

    private Reading read(Row row, Origin origin, byte @Nullable [] raw) throws BadRecord {
        Binding binding = bind(row);
        double[] position = position(row, binding);
        String time = binding.timeText(row);
        if (time == null && fields.timeNeeded()) {
            throw BadRecord.missing("the time has no value");
        }
        return new Reading(
                time == null ? null : times.parse(time),
                position,
                binding.weight < 0 ? 0 : weight(row.text(binding.weight)),
                label(row, binding.key, "key", binding.key >= 0),
                label(row, binding.id, "id", fields.idNeeded()),
                attributes(row, binding),
                origin,
                raw);
    }

    private double[] position(Row row, Binding binding) throws BadRecord {
        String geometry = row.text(binding.geometryType);
        if (geometry != null && !geometry.equalsIgnoreCase("Point")) {
            throw BadRecord.malformed("the geometry is a " + BadRecord.quote(geometry) + ", not a Point");
        }
        double[] position = new double[binding.position.length];
        for (int axis = 0; axis < position.length; axis++) {
            position[axis] = (space.isGps() ? Decimal.EITHER : decoding.decimal())
                    .parse(
                            row.text(binding.position[axis]),
                            !space.isGps() ? "coordinate" : axis == 0 ? "latitude" : "longitude");
        }
        String problem = Ranges.problemWith(space, position, 0);
        if (problem != null) {
            boolean swapped =
                    space.isGps() && Ranges.problemWith(space, new double[] {position[1], position[0]}, 0) == null;
            throw BadRecord.outOfRange(problem + (swapped ? "; are --lat and --lon swapped?" : ""));
        }
        if (decoding.rejectZero() && Arrays.stream(position).allMatch(coordinate -> coordinate == 0)) {
            throw BadRecord.outOfRange("the position is all zeros, which --reject-zero takes for no fix");
        }
        return position;
    }

    private long weight(@Nullable String text) throws BadRecord {
        String number = decoding.decimal().checked(text, "weight");
        try {
            long weight = new BigDecimal(number).longValueExact();
            if (weight >= 1) {
                return weight;
            }
        } catch (ArithmeticException | NumberFormatException e) {
            // reported below
        }
        throw BadRecord.outOfRange("the weight " + BadRecord.quote(number) + " is not a whole number from 1");
    }

    private static @Nullable String label(Row row, int field, String what, boolean needed) throws BadRecord {
        String text = row.text(field);
        if (text != null && text.length() > MAX_LABEL) {
            throw new BadRecord(
                    Reject.Reason.TOO_LARGE,
                    "the " + what + " is longer than the limit of " + MAX_LABEL + " characters");
        }
        if (text != null && !text.isEmpty()) {
            return text;
        }
        if (needed) {
            throw BadRecord.missing("the " + what + " has no value");
        }
        return null;
    }

    private @Nullable String attributes(Row row, Binding binding) throws BadRecord {
        if (binding.keep.length == 0) {
            return null;
        }
        StringJoiner object = new StringJoiner(",", "{", "}");
        for (int i = 0; i < binding.keep.length; i++) {
            object.add(JsonRows.quoted(fields.keep().get(i)) + ":" + row.json(binding.keep[i]));
        }
        if (object.length() > MAX_ATTRIBUTES) {
            throw new BadRecord(
                    Reject.Reason.TOO_LARGE,
                    "the kept fields are longer than the limit of " + MAX_ATTRIBUTES + " characters");
        }
        return object.toString();
    }
}
