package io.github.flinkdbscan.jobs.flink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A temporary folder that is removed on close, or at exit if that comes first. */
public final class Scratch implements AutoCloseable {
    private static final String REMEDY = "name another with JAVA_OPTS=-Djava.io.tmpdir=DIR";

    private final Path path;
    private final OnExit cleanup;

    public Scratch() throws IOException {
        try {
            path = Files.createTempDirectory("flink-dbscan-");
        } catch (IOException e) {
            throw new IOException("no folder can be made in " + called() + "; " + REMEDY, e);
        }
        cleanup = new OnExit(() -> FileUtils.deleteQuietly(path.toFile()));
    }

    public Path path() {
        return path;
    }

    /** The failure as it is, unless it comes of this folder having no room. To be called before the folder is removed. */
    public Exception explained(Exception failure) {
        return FullDisk.explained(failure, path, called(), REMEDY);
    }

    private static String called() {
        return "the temporary folder " + System.getProperty("java.io.tmpdir");
    }

    @Override
    public void close() {
        cleanup.close();
    }
}
