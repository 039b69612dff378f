package io.github.flinkdbscan.formats.message;

import io.github.flinkdbscan.formats.avro.AvroMessages;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.json.JsonMessages;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.protobuf.GtfsRealtime;
import io.github.flinkdbscan.formats.protobuf.ProtobufMessages;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.row.Utf8;
import io.github.flinkdbscan.formats.table.DelimitedRows;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A topic's messages, each read as its first bytes and the user's schema or registry say. Not thread-safe. */
public final class Messages implements Format {
    private static final long serialVersionUID = 1L;

    /** Confluent's: a zero, and the schema's id. */
    static final int FRAME_BYTES = 5;

    /** Avro's own: C3 01, and the schema's fingerprint. */
    private static final int SINGLE_OBJECT_BYTES = 10;

    private final Format json = new JsonMessages();
    private final Format transit = new GtfsRealtime();
    private final @Nullable Format given;
    private final @Nullable Registry registry;
    private transient @Nullable SchemaCache schemas;

    /** {@code given} is the format of a schema file, or of a table. */
    public Messages(@Nullable Format given, @Nullable Registry registry) {
        this.given = given;
        this.registry = registry;
    }

    /** JSON with the usual names and times, as this program's own feeds write it. */
    public static ReadPlan usualJson() {
        return InputOptions.of(FieldChoice.usual(), null).plan(new Messages(null, null));
    }

    /** A topic has no header, so its messages are rows of a table only if the options say so. Null if they don't. */
    public static @Nullable Format table(InputOptions options) {
        boolean table = options.format() == null
                ? options.delimiter() != null
                        || !options.columns().isEmpty()
                        || (options.fields().isByNumber() && options.fields().each() == null)
                : options.format() == InputOptions.Family.CSV;
        return table
                ? new DelimitedRows(
                        Objects.requireNonNullElse(options.delimiter(), ','),
                        options.columns(),
                        !options.columns().isEmpty(),
                        options.columns().isEmpty(),
                        0,
                        false)
                : null;
    }

    /** The format of a schema file: an Avro schema, a Protobuf descriptor set, or .proto text. */
    public static Format ofSchema(byte[] file, @Nullable String message) throws BadRecord {
        int start = Utf8.afterMark(file, 0);
        String text = new String(file, start, file.length - start, StandardCharsets.UTF_8).strip();
        if (text.chars().anyMatch(character -> character < ' ' && !Character.isWhitespace(character))) {
            return ProtobufMessages.of(file, message);
        }
        return text.matches("(?s)[{\\[\"].*")
                ? new AvroMessages(List.of(text))
                : ProtobufMessages.ofText(text, message);
    }

    @Override
    public String describe() {
        return "messages";
    }

    /** The form of one message, in words. */
    public String describe(byte @Nullable [] message) {
        if (message == null) {
            return "a null value";
        }
        Packing packing = Packing.of(message);
        byte[] bytes;
        try {
            bytes = unpacked(message);
        } catch (BadRecord e) {
            return "packed, and not readable";
        }
        boolean framed = isFramed(bytes) && !(given instanceof DelimitedRows);
        Format format =
                given != null ? given : GtfsRealtime.starts(bytes, framed ? FRAME_BYTES + 1 : 0) ? transit : json;
        return (framed && registry != null
                        ? "by the registry's schema " + ByteBuffer.wrap(bytes).getInt(1)
                        : format.describe())
                + (framed ? ", in Confluent's framing" : "")
                + (packing == null || Arrays.equals(bytes, message) ? "" : ", packed with " + packing);
    }

    private static boolean isFramed(byte[] message) {
        return message.length >= FRAME_BYTES && message[0] == 0;
    }

    @Override
    public void read(byte[] message, int start, Rows rows) throws BadRecord {
        if (message.length > Limits.MESSAGE_BYTES) {
            throw Limits.messageTooLong();
        }
        readUnpacked(unpacked(message), rows);
    }

    /** Reads a message whose schema a header names. It is neither framed nor packed, whatever its first bytes. */
    void read(byte[] message, SchemaHeader header, Rows rows) throws BadRecord {
        if (message.length > Limits.MESSAGE_BYTES) {
            throw Limits.messageTooLong();
        }
        Format format = registry == null ? given : formatOf(header.id(), registry);
        if (format == null && !(message.length > 0 && (message[0] == '{' || message[0] == '['))) {
            throw BadRecord.malformed("the record's header names its schema, with the id " + header.id() + "; give "
                    + ReadOption.SCHEMA_REGISTRY + " or " + ReadOption.SCHEMA);
        }
        if (registry != null && format instanceof ProtobufMessages) {
            format.readFramed(header.withIndexes(message), 0, rows);
        } else {
            Objects.requireNonNullElse(format, json).read(message, 0, rows);
        }
    }

    private Format formatOf(SchemaId id, Registry from) throws BadRecord {
        schemas = schemas == null ? new SchemaCache(from) : schemas;
        return schemas.formatOf(id);
    }

    /** A bare record of a schema or a table may start as a packed message does, so there one that fails to unpack is tried as it is. */
    private byte[] unpacked(byte[] message) throws BadRecord {
        Packing packing = Packing.of(message);
        try {
            return packing == null ? message : packing.unpack(message);
        } catch (BadRecord e) {
            if (given == null || e.reason() == Reject.Reason.TOO_LARGE) {
                throw e;
            }
            return message;
        }
    }

    private void readUnpacked(byte[] message, Rows rows) throws BadRecord {
        boolean framed = isFramed(message);
        if (framed && registry != null) {
            formatOf(SchemaId.of(ByteBuffer.wrap(message).getInt(1)), registry).readFramed(message, FRAME_BYTES, rows);
        } else if (given != null) {
            readGiven(given, message, framed, rows);
        } else if (GtfsRealtime.starts(message, 0)) {
            transit.read(message, 0, rows);
        } else if (!framed) {
            json.read(message, 0, rows);
        } else if (message.length > FRAME_BYTES && (message[FRAME_BYTES] == '{' || message[FRAME_BYTES] == '[')) {
            json.read(message, FRAME_BYTES, rows);
        } else if (GtfsRealtime.starts(message, FRAME_BYTES + 1)) {
            transit.read(message, FRAME_BYTES + 1, rows);
        } else {
            throw BadRecord.malformed("the record is framed for a schema registry, with the id "
                    + ByteBuffer.wrap(message).getInt(1) + "; give " + ReadOption.SCHEMA_REGISTRY + " or "
                    + ReadOption.SCHEMA);
        }
    }

    /** A bare Avro record may start as a frame does, so one that fails as framed is tried as it is. */
    private static void readGiven(Format format, byte[] message, boolean framed, Rows rows) throws BadRecord {
        boolean singleObject = format instanceof AvroMessages
                && message.length >= SINGLE_OBJECT_BYTES
                && message[0] == (byte) 0xC3
                && message[1] == 1;
        if ((framed && !(format instanceof DelimitedRows)) || singleObject) {
            try {
                format.readFramed(message, framed ? FRAME_BYTES : SINGLE_OBJECT_BYTES, rows);
                return;
            } catch (BadRecord e) {
                // tried below
            }
        }
        format.read(message, 0, rows);
    }
}
