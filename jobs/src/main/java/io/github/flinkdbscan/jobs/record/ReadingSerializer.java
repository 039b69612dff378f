package io.github.flinkdbscan.jobs.record;

import io.github.flinkdbscan.formats.reading.NamedValues;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.Reading;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a reading. A change to it needs a new snapshot class beside the present one.
 *
 * <p>Latest-per-id breaks a tie in milliseconds by these bytes. So the time comes first, to the nanosecond, and the
 * origin last, where it decides only between readings that are otherwise the same.
 */
public final class ReadingSerializer extends ImmutableSerializer<Reading> {
    private static final long serialVersionUID = 1L;
    private static final int NO_TIME = -1;

    /** Added to the number of coordinates. Readings from before format 3 never have it. */
    private static final int HAS_VALUES = 0x40;

    @Override
    public void serialize(Reading reading, DataOutputView out) throws IOException {
        Instant time = reading.time();
        out.writeLong(time == null ? 0 : time.getEpochSecond());
        out.writeInt(time == null ? NO_TIME : time.getNano());
        out.writeByte(reading.position().length | (reading.within().isEmpty() ? 0 : HAS_VALUES));
        for (double coordinate : reading.position()) {
            out.writeDouble(coordinate);
        }
        writeCount(reading.weight(), out);
        writeText(reading.key(), out);
        writeText(reading.id(), out);
        writeText(reading.attributes(), out);
        if (!reading.within().isEmpty()) {
            writeValues(reading.within(), out);
        }
        writeOrigin(reading.origin(), out);
        writeBytes(reading.raw(), out);
    }

    @Override
    public Reading deserialize(DataInputView in) throws IOException {
        long seconds = in.readLong();
        int nanos = in.readInt();
        int shape = in.readByte();
        double[] position = new double[shape & ~HAS_VALUES];
        for (int axis = 0; axis < position.length; axis++) {
            position[axis] = in.readDouble();
        }
        long weight = readCount(in);
        String key = readText(in);
        String id = readText(in);
        String attributes = readText(in);

        return new Reading(
                nanos == NO_TIME ? null : Instant.ofEpochSecond(seconds, nanos),
                position,
                weight,
                key,
                id,
                attributes,
                (shape & HAS_VALUES) == 0 ? NamedValues.NONE : readValues(in),
                readOrigin(in),
                readBytes(in));
    }

    private static void writeValues(NamedValues values, DataOutputView out) throws IOException {
        out.writeByte(values.numbers().length);
        for (int i = 0; i < values.numbers().length; i++) {
            writeText(values.names().get(i), out);
            out.writeDouble(values.numbers()[i]);
        }
    }

    private static NamedValues readValues(DataInputView in) throws IOException {
        double[] numbers = new double[in.readByte()];
        List<String> names = new ArrayList<>(numbers.length);
        for (int i = 0; i < numbers.length; i++) {
            names.add(Objects.requireNonNull(readText(in)));
            numbers[i] = in.readDouble();
        }
        return new NamedValues(names, numbers);
    }

    static void writeOrigin(Origin origin, DataOutputView out) throws IOException {
        writeCount(origin.part(), out);
        writeCount(origin.offset(), out);
        writeCount(origin.inner(), out);
    }

    static Origin readOrigin(DataInputView in) throws IOException {
        return new Origin((int) readCount(in), readCount(in), readCount(in));
    }

    static void writeBytes(byte @Nullable [] bytes, DataOutputView out) throws IOException {
        writeCount(bytes == null ? 0 : bytes.length + 1L, out);
        if (bytes != null) {
            out.write(bytes);
        }
    }

    static byte @Nullable [] readBytes(DataInputView in) throws IOException {
        int length = (int) readCount(in) - 1;
        byte[] bytes = length < 0 ? null : new byte[length];
        if (bytes != null) {
            in.readFully(bytes);
        }
        return bytes;
    }

    /** Latin-1 in one piece, which is quicker than Flink's strings; else UTF-16, which unlike UTF-8 keeps any text. */
    static void writeText(@Nullable String text, DataOutputView out) throws IOException {
        if (text == null) {
            writeCount(0, out);
            return;
        }
        int all = 0;
        for (int i = 0; i < text.length(); i++) {
            all |= text.charAt(i);
        }
        boolean wide = all > 0xFF;
        writeCount(2 * (text.length() + 1L) + (wide ? 1 : 0), out);
        if (wide) {
            out.writeChars(text);
        } else {
            out.write(text.getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    static @Nullable String readText(DataInputView in) throws IOException {
        long header = readCount(in);
        if (header == 0) {
            return null;
        }
        int wide = (int) (header & 1);
        byte[] bytes = new byte[(int) (header / 2 - 1) << wide];
        in.readFully(bytes);
        return wide == 0
                ? new String(bytes, StandardCharsets.ISO_8859_1)
                : ByteBuffer.wrap(bytes).asCharBuffer().toString();
    }

    /** Seven bits to a byte, low bits first. */
    private static void writeCount(long value, DataOutputView out) throws IOException {
        for (; value >>> 7 != 0; value >>>= 7) {
            out.writeByte((int) value | 0x80);
        }
        out.writeByte((int) value);
    }

    private static long readCount(DataInputView in) throws IOException {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.readByte();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    @Override
    public Reading createInstance() {
        return Reading.plain(null, new double[0], null);
    }

    @Override
    public TypeSerializerSnapshot<Reading> snapshotConfiguration() {
        return new Version1();
    }

    /** Savepoints name this class, so it must not move. */
    public static final class Version1 extends SimpleTypeSerializerSnapshot<Reading> {
        public Version1() {
            super(ReadingSerializer::new);
        }
    }
}
