package io.github.flinkdbscan.jobs.file;

import io.github.flinkdbscan.jobs.decode.RowFormat;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Lines of bytes with any line ending. One that is past the record limit is cut just past it, to be refused. */
final class Lines implements Closeable {
    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private int position;
    private int limit;
    private boolean afterReturn;

    Lines(InputStream in) {
        this.in = in;
    }

    byte @Nullable [] next() throws IOException {
        line.reset();
        while (position < limit || fill()) {
            if (afterReturn && buffer[position] == '\n') {
                position++;
            }
            afterReturn = false;
            int start = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line.write(buffer, start, Math.min(position - start, RowFormat.MAX_RECORD_BYTES + 1 - line.size()));
            if (position < limit) {
                afterReturn = buffer[position++] == '\r';
                return line.toByteArray();
            }
        }
        return line.size() == 0 ? null : line.toByteArray();
    }

    /** Whether a line has only white space, control characters and the given filler. */
    static boolean isBlank(byte[] line, char filler) {
        for (byte next : line) {
            if ((next < 0 || next > ' ') && next != filler) {
                return false;
            }
        }
        return true;
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = Math.max(0, in.read(buffer));
        return limit > 0;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
