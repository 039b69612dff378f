package io.github.flinkdbscan.formats.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.commons.io.output.ProxyOutputStream;

/** A file could not be written, as on a full disk. It is never the fault of what was being read. */
public final class WriteFailure extends IOException {
    private static final long serialVersionUID = 1L;

    private final String file;

    public WriteFailure(Path file, IOException cause) {
        super(file + " can't be written: " + reasonOf(cause), cause);
        this.file = file.toString();
    }

    public Path file() {
        return Path.of(file);
    }

    /** In the operating system's words. */
    public String reason() {
        return reasonOf(Objects.requireNonNull(getCause()));
    }

    private static String reasonOf(Throwable cause) {
        return cause instanceof FileSystemException system && system.getReason() != null
                ? system.getReason()
                : String.valueOf(cause.getMessage());
    }

    /** A stream to a file, all of whose failures are of this kind, and name the file as {@code shown}. */
    public static OutputStream open(Path file, Path shown) throws WriteFailure {
        try {
            return naming(Files.newOutputStream(file), shown);
        } catch (IOException e) {
            throw new WriteFailure(shown, e);
        }
    }

    static OutputStream naming(OutputStream out, Path shown) {
        return new ProxyOutputStream(out) {
            @Override
            protected void handleIOException(IOException e) throws WriteFailure {
                throw new WriteFailure(shown, e);
            }
        };
    }

    /** A new, empty file in a folder. */
    public static Path createIn(Path folder, String prefix) throws WriteFailure {
        try {
            return Files.createTempFile(folder, prefix, "");
        } catch (IOException e) {
            throw new WriteFailure(folder, e);
        }
    }
}
