package io.github.flinkdbscan.formats.output;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A file that appears whole or not at all: it is written under another name and then moved into place. */
public final class OutputFile implements Closeable {
    private static final Path STANDARD = Path.of("/dev/stdout");
    private static final int BUFFER_BYTES = 1 << 16;

    private final @Nullable Path target;
    private final @Nullable Path draft;
    private final String name;

    private OutputFile(@Nullable Path target, @Nullable Path draft, String name) {
        this.target = target;
        this.draft = draft;
        this.name = name.toLowerCase(Locale.ROOT);
    }

    /** Fails now, and not after a long run, if the file can't be written. Null or "-" is standard output. */
    public static OutputFile prepare(@Nullable Path path) throws IOException {
        if (path == null || path.toString().equals("-") || path.toString().equals("/dev/stdout")) {
            return new OutputFile(null, null, "");
        }
        if (Files.isDirectory(path)) {
            throw new IOException(path + " is a folder; name a file to write");
        }
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            return new OutputFile(path, null, path.toString());
        }
        Path target = resolved(path);
        Path draft = target.resolveSibling(".flink-dbscan-" + UUID.randomUUID() + ".part");
        try {
            Files.createFile(draft).toFile().deleteOnExit();
        } catch (IOException e) {
            throw new IOException(
                    path + " can't be written: "
                            + (e instanceof NoSuchFileException
                                    ? "its folder does not exist"
                                    : "no file can be made in its folder"
                                            + (e instanceof FileSystemException system && system.getReason() != null
                                                    ? " (" + system.getReason() + ")"
                                                    : "")),
                    e);
        }
        return new OutputFile(target, draft, path.toString());
    }

    /** The path with links followed as far as it exists, so that two names for one file compare equal. */
    public static Path resolved(Path path) throws IOException {
        Path absolute = path.toAbsolutePath();
        Path parent = absolute.getParent();
        return Files.exists(absolute)
                ? absolute.toRealPath()
                : parent == null ? absolute : resolved(parent).resolve(absolute.getFileName());
    }

    /** Whether a failure is of writing this file. */
    public boolean hasFailedWith(WriteFailure failure) {
        return failure.file().equals(Objects.requireNonNullElse(target, STANDARD));
    }

    /** Whether the name ends so, apart from any ".gz". */
    public boolean is(String extension) {
        return name.endsWith(extension) || name.endsWith(extension + ".gz");
    }

    /** Whether writing again replaces what was written. It does not for a pipe. */
    public boolean canStartAgain() {
        return draft != null;
    }

    /** Writes what a file is to hold. */
    public interface Contents {
        void accept(OutputStream out) throws IOException;
    }

    public void write(Contents content) throws IOException {
        if (target == null) {
            // Not System.out, which would swallow the error of a full disk.
            OutputStream out = new BufferedOutputStream(
                    ClosablePipe.ifPipe(
                            WriteFailure.naming(new FileOutputStream(FileDescriptor.out), STANDARD), STANDARD),
                    BUFFER_BYTES);
            content.accept(out);
            out.flush();
            return;
        }
        try (OutputStream out = open()) {
            content.accept(out);
        }
    }

    /** Not for standard output. */
    public OutputStream open() throws IOException {
        Path file = Objects.requireNonNull(target);
        OutputStream raw = ClosablePipe.ifPipe(WriteFailure.open(draft == null ? file : draft, file), file);
        return new BufferedOutputStream(
                name.endsWith(".gz") ? new GZIPOutputStream(raw, BUFFER_BYTES) : raw, BUFFER_BYTES);
    }

    public void commit() throws IOException {
        if (draft != null && target != null) {
            if (Files.exists(target)
                    && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        if (draft != null) {
            Files.deleteIfExists(draft);
        }
    }
}
