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
import java.util.Objects;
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

    /** The note of the job's delay in milliseconds, for a capture. The job itself goes by its checkpoints. */
    public static final String DELAY = "max-delay";

    public static final String TOPIC = "topic-id";
    public static final String START = "start-offsets";
    public static final String SAVEPOINT = "savepoint";
    public static final String FINISHED_TASKS = "finished-tasks";

    private static final int LONGEST_NOTE = 1 << 16;
    private static final String LOCK = "lock";
    private static final String TOKEN = "token";
    private static final String JOBS = "jobs";
    private static final String CHECKPOINTED = "checkpointed";

    /** The notes that a job which starts over must not find. */
    private static final List<String> OF_A_RUN =
            List.of(CHECKPOINTED, FINISHED, FINISHED_TASKS, START, TOPIC, SAVEPOINT, DELAY);

    private final Path folder;
    private final FileChannel lock;
    private final Set<String> marks = new TreeSet<>();
    private Optional<SavedCheckpoint> latest = Optional.empty();

    /** Another run holds the folder's lock. */
    public static final class InUse extends IOException {
        private static final long serialVersionUID = 1L;

        private InUse(Path folder) {
            super("--state-dir " + folder + " is in use by another run");
        }
    }

    /** Takes the folder for this run. Either {@link #load} or {@link #clear} must follow. */
    public StateDirectory(Path folder) throws IOException {
        this.folder = folder.toAbsolutePath();
        boolean usedBefore = isNote(folder.resolve(RUN), "(--input-topic .*)?");
        if (!usedBefore && !OwnCheckpoints.in(folder).isEmpty()) {
            throw new IOException(
                    "--state-dir " + folder
                            + " holds checkpoints that no run with this --state-dir made, and resuming would delete them;"
                            + " name an empty folder, and to start from one of them add -Dexecution.state-recovery.path=FOLDER");
        }
        if (usedBefore) {
            // An earlier release may have shared the folder with other things.
            PrivateFolder.closeIfOwn(folder, StateDirectory::isOwn);
        } else {
            PrivateFolder.claim(folder, "--state-dir", StateDirectory::isLeftFromAFailedStart);
        }
        try {
            lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException("the state folder " + folder + " can't be written; name another with --state-dir", e);
        }
        try {
            if (lock.tryLock() == null) {
                throw new InUse(folder);
            }
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    /** The folder of a job that names none: one for each Kafka cluster and job name, under XDG_STATE_HOME. */
    public static Path usual(String clusterId, String name) {
        Path base = Optional.ofNullable(System.getenv("XDG_STATE_HOME"))
                .map(Path::of)
                .filter(Path::isAbsolute)
                .orElseGet(() -> Path.of(
                        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")),
                        ".local",
                        "state"));
        return base.resolve("flink-dbscan").resolve(fileNameOf(clusterId)).resolve(fileNameOf(name));
    }

    /** A name that can't be a file's is cut, and gets a hash that keeps it apart from others. */
    private static String fileNameOf(String name) {
        String safe = name.substring(0, Math.min(name.length(), 200)).replaceAll("^\\.|[^\\w.-]", "_");
        return safe.equals(name) && !name.isEmpty()
                ? name
                : safe + "-" + UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8));
    }

    private static boolean isOwn(Path entry) {
        String name = entry.getFileName().toString().replaceFirst("\\.part$", "");
        return OF_A_RUN.contains(name)
                || Set.of(LOCK, TOKEN, RUN, JOBS).contains(name)
                || OwnCheckpoints.markIn(entry).isPresent();
    }

    private static boolean isLeftFromAFailedStart(Path entry) throws IOException {
        return switch (entry.getFileName().toString()) {
            case LOCK -> isNote(entry, "");
            case TOKEN, TOKEN + ".part" -> isNote(entry, "[0-9a-f-]{0,36}");
            case RUN + ".part" -> true;
            default -> false;
        };
    }

    private static boolean isNote(Path file, String pattern) throws IOException {
        return Files.isRegularFile(file)
                && Files.size(file) < LONGEST_NOTE
                && Files.readString(file, StandardCharsets.ISO_8859_1).matches("(?s)" + pattern);
    }

    public Path path() {
        return folder;
    }

    /** Whether a location, as Flink's settings have it, lies in this folder. */
    public boolean holds(String location) throws IOException {
        Path local = Path.of(location.replaceFirst("^file:", ""));
        return Files.exists(local) && local.toRealPath().startsWith(folder.toRealPath());
    }

    /** Finds the checkpoint to resume from, and fails if one has been lost. */
    public void load() throws IOException {
        latest = findLatest();
    }

    /** Forgets the earlier runs, and deletes the checkpoints that they made. The notes go first, so that a kill leaves no half state. */
    public void clear() throws IOException {
        Set<String> own = has(JOBS)
                ? Set.copyOf(Files.readAllLines(folder.resolve(JOBS)))
                : has(RUN) ? OwnCheckpoints.in(folder).keySet() : Set.of();
        for (String note : OF_A_RUN) {
            Files.deleteIfExists(folder.resolve(note));
        }
        if (has(RUN)) {
            replace(JOBS, "");
            replace(RUN, "");
        }
        marks.clear();
        latest = Optional.empty();
        OwnCheckpoints.delete(folder, own);
    }

    private Optional<SavedCheckpoint> findLatest() throws IOException {
        Map<String, List<Path>> byJob = OwnCheckpoints.in(folder);
        if (has(JOBS)) {
            byJob.keySet().retainAll(Files.readAllLines(folder.resolve(JOBS)));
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
                    + " put the checkpoint back, or add --accept start-over");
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
        String place = remember(TOKEN, UUID.randomUUID().toString()) + " " + folder.toRealPath() + " "
                + Files.readAttributes(folder.resolve(LOCK), BasicFileAttributes.class)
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

    public Optional<String> read(String name) throws IOException {
        return read(folder, name);
    }

    /** A note of a folder that a running job may hold. */
    public static Optional<String> read(Path folder, String name) throws IOException {
        Path note = folder.resolve(name);
        return Files.exists(note) ? Optional.of(Files.readString(note)) : Optional.empty();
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
