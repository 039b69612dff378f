package io.github.flinkdbscan.jobs.flink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Prepares a folder that will hold users' positions, and that this program will treat as its own. */
public final class PrivateFolder {
    private static final Logger LOG = LoggerFactory.getLogger(PrivateFolder.class);

    /** Tells whether an earlier run made this file or folder. */
    public interface OwnEntries {
        boolean has(Path entry) throws IOException;
    }

    private PrivateFolder() {}

    /** Makes the folder if need be, and closes it to other users. It is refused, untouched, if it holds anything foreign. */
    public static void claim(Path folder, String flag, OwnEntries own) throws IOException {
        Optional<Path> foreign;
        try {
            foreign = firstForeign(Files.createDirectories(folder), own);
        } catch (IOException e) {
            throw new IOException("the folder " + folder + " can't be made or read; name another with " + flag, e);
        }
        if (foreign.isPresent()) {
            throw new IOException(flag + " " + folder + " holds other things, such as '"
                    + foreign.get().getFileName()
                    + "', which could be changed or deleted; name a folder that is new or empty");
        }
        closeIfOwn(folder, own);
    }

    /** Closes a folder to other users, unless it holds anything foreign. */
    static void closeIfOwn(Path folder, OwnEntries own) {
        try {
            if (firstForeign(folder, own).isEmpty()) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
        } catch (IOException | UnsupportedOperationException e) {
            // A container's volume often belongs to another user, who has chosen who may read it.
            LOG.info("The permissions of {} stay as they are", folder, e);
        }
    }

    private static Optional<Path> firstForeign(Path folder, OwnEntries own) throws IOException {
        try (Stream<Path> listed = Files.list(folder)) {
            for (Path entry : listed.sorted().toList()) {
                // The top folder of a Linux volume has this one.
                if (!entry.endsWith("lost+found") && !own.has(entry)) {
                    return Optional.of(entry);
                }
            }
        }
        return Optional.empty();
    }
}
