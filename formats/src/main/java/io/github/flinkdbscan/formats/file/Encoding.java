package io.github.flinkdbscan.formats.file;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/** Gets from a file's bytes, gzipped or not, to UTF-8. */
public final class Encoding {

    static final int USUAL_GZIP_RATIO = 10;
    private static final int BUFFER_BYTES = 1 << 16;

    private Encoding() {}

    /** Bytes that are already UTF-8 pass unchecked, so that a bad one spoils only its own record. */
    static InputStream asUtf8(Path file, Charset charset) throws IOException {
        InputStream bytes = unzipped(file);
        if (!charset.equals(StandardCharsets.UTF_8)) {
            bytes = new BufferedInputStream(
                    ReaderInputStream.builder()
                            .setReader(new InputStreamReader(bytes, charset))
                            .setCharset(StandardCharsets.UTF_8)
                            .get(),
                    BUFFER_BYTES);
        }
        if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
            bytes.skipNBytes(3);
        }
        return bytes;
    }

    /** The text of a file that is UTF-8 unless a byte-order mark says otherwise. */
    public static Reader reader(Path file) throws IOException {
        return new InputStreamReader(asUtf8(file, of(file, StandardCharsets.UTF_8)), StandardCharsets.UTF_8);
    }

    /** The encoding that a byte-order mark gives, or else this one. */
    static Charset of(Path file, Charset unmarked) throws IOException {
        try (BOMInputStream in = BOMInputStream.builder()
                .setInputStream(unzipped(file))
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get()) {
            return in.hasBOM() ? Charset.forName(in.getBOMCharsetName()) : unmarked;
        }
    }

    static long estimatedBytes(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return Files.size(file) * (startsWith(in, 0x1F, 0x8B) ? USUAL_GZIP_RATIO : 1);
        }
    }

    static InputStream unzipped(Path file) throws IOException {
        InputStream in = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
        try {
            return startsWith(in, 0x1F, 0x8B)
                    ? new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES)
                    : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private static boolean startsWith(InputStream in, int... bytes) throws IOException {
        in.mark(bytes.length);
        boolean same = true;
        for (int expected : bytes) {
            same &= in.read() == expected;
        }
        in.reset();
        return same;
    }
}
