package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;

/**
 * Where an embedded job keeps its checkpoints, so that the same command carries on where it stopped. Beside them lie small
 * notes, each a file whose name and form are part of the state format.
 */
public final class StateDirectory implements Closeable {
    /** The note of the topics, name and range of its job. Every release has written it before any checkpoint. */
    public static final String RUN = "run";

    /** The note that its job has reached its end. */
    public static final String FINISHED = "finished";

    private static final String JOBS = "jobs";
    private static final String CHECKPOINTED = "checkpointed";

    private final Path folder;
    private final FileChannel lock;
    private final Set<String> marks = new TreeSet<>();
    private final Optional<SavedCheckpoint> latest;

    public StateDirectory(Path folder) throws IOException {
        try {
            this.folder = Files.createDirectories(folder).toAbsolutePath();
            lock = FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException("--state-dir " + folder + " is not a folder that can be written", e);
        }
        try {
            if (lock.tryLock() == null) {
                throw new IOException("--state-dir " + folder + " is in use by another run");
            }
            latest = findLatest();
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    private Optional<SavedCheckpoint> findLatest() throws IOException {
        Map<String, List<Path>> byJob = OwnCheckpoints.in(folder);
        if (has(JOBS)) {
            byJob.keySet().retainAll(Files.readAllLines(folder.resolve(JOBS)));
        } else if (!has(RUN) && !byJob.isEmpty()) {
            throw new IOException(
                    "--state-dir " + folder
                            + " holds checkpoints that no run with this --state-dir made, and resuming would delete them;"
                            + " name an empty folder, and to start from one of them add -Dexecution.state-recovery.path=FOLDER");
        }
        marks.addAll(byJob.keySet());
        List<SavedCheckpoint> own = new ArrayList<>();
        for (Path checkpoint : byJob.values().stream().flatMap(List::stream).toList()) {
            own.add(SavedCheckpoint.read(checkpoint));
        }
        if (!own.isEmpty()) {
            noteCheckpoint();
        } else if (has(CHECKPOINTED) && !has(FINISHED)) {
            throw new IOException("--state-dir " + folder
                    + " once had a checkpoint and now has none, so the job would write its output again;"
                    + " put the checkpoint back, or name an empty folder to start over");
        }
        return own.stream().max(Comparator.comparingLong(SavedCheckpoint::id));
    }

    /** The newest checkpoint or savepoint that earlier runs completed. */
    public Optional<SavedCheckpoint> latest() {
        return latest;
    }

    /** For a job that is about to start, whose checkpoints will be this directory's own. */
    public void noteJob(String jobId) throws IOException {
        marks.add(OwnCheckpoints.markOf(jobId));
        replace(JOBS, String.join("\n", marks));
    }

    /** From now on a start without a checkpoint would repeat output. */
    public void noteCheckpoint() throws IOException {
        if (!has(CHECKPOINTED)) {
            replace(CHECKPOINTED, "");
        }
    }

    /** The same for every run in this place, of which the lock lets only one live. A copy of the directory has another. */
    public String token() throws IOException {
        String place = remember("token", UUID.randomUUID().toString()) + " " + folder.toRealPath() + " "
                + Files.readAttributes(folder.resolve("lock"), BasicFileAttributes.class)
                        .fileKey();
        return UUID.nameUUIDFromBytes(place.getBytes(StandardCharsets.UTF_8)).toString();
    }

    public Map<String, String> flinkSettings() {
        Map<String, String> settings = new HashMap<>(Map.of(
                "execution.checkpointing.dir",
                "file://" + folder,
                "execution.checkpointing.externalized-checkpoint-retention",
                "RETAIN_ON_CANCELLATION"));
        latest.ifPresent(checkpoint -> settings.putAll(Map.of(
                "execution.state-recovery.path",
                checkpoint.location(),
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
