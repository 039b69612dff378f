package io.github.flinkdbscan.formats.json;

import io.github.flinkdbscan.formats.row.Content;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the lines of a file that are too long to hold, each as often as is needed. Its streams only go forward and are used
 * again for later lines, so a packed file is unpacked a few times in all and not for each line.
 */
final class LongLines implements Closeable {
    private static final class Cursor {
        final InputStream in;
        long position;
        boolean inUse;

        Cursor(InputStream in) {
            this.in = in;
        }
    }

    private final Content file;
    private final List<Cursor> cursors = new ArrayList<>();

    LongLines(Content file) {
        this.file = file;
    }

    /** Closing the result leaves the file open. */
    InputStream open(long start, long length) throws IOException {
        Cursor cursor = cursors.stream()
                .filter(free -> !free.inUse && free.position <= start)
                .findFirst()
                .orElse(null);
        if (cursor == null) {
            cursor = new Cursor(file.text());
            cursors.add(cursor);
        }
        cursor.in.skipNBytes(start - cursor.position);
        cursor.position = start;
        cursor.inUse = true;
        return new Stretch(cursor, start + length);
    }

    @Override
    public void close() throws IOException {
        for (Cursor cursor : cursors) {
            cursor.in.close();
        }
    }

    private static final class Stretch extends InputStream {
        private final Cursor cursor;
        private final long end;
        private boolean closed;

        Stretch(Cursor cursor, long end) {
            this.cursor = cursor;
            this.end = end;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int from, int most) throws IOException {
            int count = closed || cursor.position >= end
                    ? -1
                    : cursor.in.read(into, from, (int) Math.min(most, end - cursor.position));
            cursor.position += Math.max(0, count);
            return count;
        }

        @Override
        public void close() {
            cursor.inUse &= closed;
            closed = true;
        }
    }
}
