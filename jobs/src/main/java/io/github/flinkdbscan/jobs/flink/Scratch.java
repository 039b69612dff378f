package io.github.flinkdbscan.jobs.flink;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A private temporary folder that is removed on close, or at exit if that comes first. After a kill, a later run removes it. */
public final class Scratch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Scratch.class);
    private static final String PREFIX = "flink-dbscan-";
    private static final String LOCK = "in-use.lock";

    /** The folders of this process. Their locks must not be tried, because closing any channel to a file releases its lock. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    private static final String REMEDY = "name another with JAVA_OPTS=-Djava.io.tmpdir=DIR";

    private final Path path;
    private final OnExit cleanup;

    public Scratch() throws IOException {
        FileChannel lock;
        try {
            path = Files.createTempDirectory(PREFIX);
            OPEN.add(path);
            // It gets its name only once it is locked, or another run could take the folder for a dead one's.
            Path unnamed = path.resolve(LOCK + ".part");
            lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            lock.lock();
            Files.move(unnamed, path.resolve(LOCK));
        } catch (IOException e) {
            throw new IOException("no folder can be made in " + called() + "; " + REMEDY, e);
        }
        cleanup = new OnExit(() -> {
            FileUtils.deleteQuietly(path.toFile());
            IOUtils.closeQuietly(lock);
            OPEN.remove(path);
        });
        removeAbandoned(path);
    }

    /** Removes the folders beside this one that belong to the same user, and whose lock no process holds. */
    private static synchronized void removeAbandoned(Path own) {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(own.resolveSibling(""), PREFIX + "[0-9]*")) {
            for (Path folder : folders) {
                if (!OPEN.contains(folder) && isAbandoned(folder, own)) {
                    FileUtils.deleteQuietly(folder.toFile());
                }
            }
        } catch (IOException e) {
            LOG.info("The temporary folder can't be listed, so what killed runs left there stays", e);
        }
    }

    private static boolean isAbandoned(Path folder, Path own) {
        try {
            if (Files.isSymbolicLink(folder) || !Files.getOwner(folder).equals(Files.getOwner(own))) {
                return false;
            }
            try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
                return lock.tryLock() != null;
            }
        } catch (IOException e) {
            // Without a lock, nothing shows that it is a dead run's.
            return false;
        }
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
