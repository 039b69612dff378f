package io.github.flinkdbscan.formats.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.apache.commons.io.output.ProxyOutputStream;

/** A pipe whose reader may stop early, as {@code head} does. That is no failure: the rest is dropped. */
final class ClosablePipe extends ProxyOutputStream {
    private static final int TYPE_BITS = 0xF000;
    private static final Set<Integer> FIFO_OR_SOCKET = Set.of(0x1000, 0xC000);

    private ClosablePipe(OutputStream out) {
        super(out);
    }

    /** Writing to a pipe can fail only because its reader has gone. Anything else is returned as it is. */
    static OutputStream ifPipe(OutputStream out, Path file) {
        try {
            return FIFO_OR_SOCKET.contains((Integer) Files.getAttribute(file, "unix:mode") & TYPE_BITS)
                    ? new ClosablePipe(out)
                    : out;
        } catch (IOException | UnsupportedOperationException e) {
            return out;
        }
    }

    @Override
    protected void handleIOException(IOException e) {
        out = OutputStream.nullOutputStream();
    }
}
