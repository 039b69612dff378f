package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.formats.output.WriteFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts a failure to write in terms of the folder that has no room, and of how to move it. */
public final class FullDisk {
    private static final long NEARLY_NOTHING = 1 << 20;

    private FullDisk() {}

    /** Finds a failure of our own writing under any wrappers. */
    public static Optional<WriteFailure> in(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(WriteFailure.class::isInstance)
                .map(WriteFailure.class::cast)
                .findFirst();
    }

    /** The failure as it is, unless it is of writing in this folder. */
    public static Exception explained(Exception failure, Path folder, String called, String remedy) {
        Optional<WriteFailure> own = in(failure);
        if (own.isPresent() ? own.get().file().toAbsolutePath().startsWith(folder.toAbsolutePath()) : isFull(folder)) {
            return new IOException(
                    called + " can't take more ("
                            + own.map(WriteFailure::reason).orElse("its disk is full") + "); " + remedy,
                    failure);
        }
        return failure;
    }

    /** Flink and RocksDB have failures of their own, which only the disk itself explains. */
    private static boolean isFull(Path folder) {
        try {
            return Files.getFileStore(folder).getUsableSpace() < NEARLY_NOTHING;
        } catch (IOException e) {
            return false;
        }
    }
}
