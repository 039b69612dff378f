package io.github.flinkdbscan.jobs.flink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A temporary folder that is removed on close, or at exit if that comes first. */
public final class Scratch implements AutoCloseable {
    private final Path path;
    private final OnExit cleanup;

    public Scratch() throws IOException {
        path = Files.createTempDirectory("flink-dbscan-");
        cleanup = new OnExit(() -> FileUtils.deleteQuietly(path.toFile()));
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() {
        cleanup.close();
    }
}
