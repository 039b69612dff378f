package io.github.flinkdbscan.formats.message;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The ways in which a producer packs a message itself, each known by its first bytes. */
enum Packing {
    GZIP("\u001F\u008B\b"),
    ZLIB("x\u0001", "x^", "x\u009C", "x\u00DA"),
    ZSTANDARD("(\u00B5/\u00FD"),
    // These two are known only so that a reject can name them.
    LZ4("\u0004\"M\u0018"),
    SNAPPY("\u0082SNA", "\u00FF\u0006\0\0");

    private static final int LONGEST_MARK = 4;
    private static final String FIRST_BYTES = Arrays.stream(values())
            .flatMap(packing -> packing.marks.stream())
            .map(mark -> mark.substring(0, 1))
            .collect(Collectors.joining());

    @SuppressWarnings("ImmutableEnumChecker") // the list is unmodifiable
    private final List<String> marks;

    Packing(String... marks) {
        this.marks = List.of(marks);
    }

    /** Null for any other message. */
    static @Nullable Packing of(byte[] message) {
        // This is on every message's path, and nearly every message ends here.
        if (message.length < LONGEST_MARK || FIRST_BYTES.indexOf(message[0] & 0xFF) < 0) {
            return null;
        }
        String start = new String(message, 0, LONGEST_MARK, StandardCharsets.ISO_8859_1);
        return Arrays.stream(values())
                .filter(packing -> packing.marks.stream().anyMatch(start::startsWith))
                .findFirst()
                .orElse(null);
    }

    /** Stops at the limit, whatever the message claims. */
    byte[] unpack(byte[] message) throws BadRecord {
        try (InputStream in = open(new ByteArrayInputStream(message))) {
            byte[] bytes = in.readNBytes(Limits.MESSAGE_BYTES);
            if (in.read() >= 0) {
                throw Limits.messageTooLong();
            }
            return bytes;
        } catch (IOException e) {
            throw BadRecord.malformed("the record is packed with " + this + ", and is damaged: "
                    + BadRecord.printable(String.valueOf(e.getMessage())));
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private InputStream open(InputStream packed) throws IOException, BadRecord {
        return switch (this) {
            case GZIP -> new GZIPInputStream(packed);
            case ZLIB -> new InflaterInputStream(packed);
            // A larger window than any message that is allowed would only take memory.
            case ZSTANDARD ->
                new ZstdInputStreamNoFinalizer(packed).setLongMax(Integer.numberOfTrailingZeros(Limits.MESSAGE_BYTES));
            case LZ4, SNAPPY ->
                throw BadRecord.malformed(
                        "the record is packed with " + this
                                + ", which is not read; use gzip or Zstandard, or leave the packing to Kafka's compression.type");
        };
    }
}
