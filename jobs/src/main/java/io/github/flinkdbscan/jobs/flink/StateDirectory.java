package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Where an embedded job keeps its checkpoints, so that the same command carries on where it stopped. */
public final class StateDirectory implements Closeable {

    private final Path folder;
    private final FileChannel lock;
    private final Optional<SavedCheckpoint> latest;

    public StateDirectory(Path folder) throws IOException {
        try {
            this.folder = Files.createDirectories(folder).toAbsolutePath();
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException("--state-dir " + folder + " is not a folder that can be written", e);
        }
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException("--state-dir " + folder + " is in use by another run");
        }
        try {
            latest = findLatest(this.folder);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    /** The newest checkpoint or savepoint that earlier runs completed. */
    public Optional<Path> latestCheckpoint() {
        return latest.map(SavedCheckpoint::folder);
    }

    /** That of the newest checkpoint. The default follows the machine's cores, and a resume must not rescale unasked. */
    public Optional<Integer> parallelism() {
        return latest.map(SavedCheckpoint::parallelism);
    }

    public static boolean holdsCheckpoint(Path folder) {
        try (Stream<Path> files = Files.walk(folder, 3)) {
            return files.anyMatch(file -> file.endsWith(SavedCheckpoint.METADATA));
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }

    /** Ids go on rising across runs. */
    private static Optional<SavedCheckpoint> findLatest(Path folder) throws IOException {
        TreeMap<Long, SavedCheckpoint> byId = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder, 3)) {
            for (Path metadata : files.filter(file -> file.endsWith(SavedCheckpoint.METADATA))
                    .toList()) {
                SavedCheckpoint saved = SavedCheckpoint.read(Objects.requireNonNull(metadata.getParent()));
                byId.put(saved.id(), saved);
            }
        }
        return Optional.ofNullable(byId.lastEntry()).map(Map.Entry::getValue);
    }

    public Map<String, String> flinkSettings() {
        Map<String, String> settings = new HashMap<>(Map.of(
                "execution.checkpointing.dir",
                "file://" + folder,
                "execution.checkpointing.externalized-checkpoint-retention",
                "RETAIN_ON_CANCELLATION"));
        latestCheckpoint()
                .ifPresent(checkpoint -> settings.putAll(Map.of(
                        "execution.state-recovery.path",
                        "file://" + checkpoint,
                        "execution.state-recovery.claim-mode",
                        "CLAIM")));
        return settings;
    }

    /** What the first run noted under this name, which is the given value if this is the first. */
    public String remember(String name, String value) throws IOException {
        Path note = folder.resolve(name);
        if (!Files.exists(note)) {
            replace(name, value);
        }
        return Files.readString(note);
    }

    public void replace(String name, String value) throws IOException {
        Files.move(
                Files.writeString(folder.resolve(name + ".part"), value),
                folder.resolve(name),
                StandardCopyOption.ATOMIC_MOVE);
    }

    public boolean has(String name) {
        return Files.exists(folder.resolve(name));
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
