package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.jobs.compat.SavedCheckpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Finds the checkpoints and savepoints that the runs of one state directory made. Flink deletes the one that it resumes from,
 * so one of any other job, such as a job whose directory lies inside this one, must never be taken for them.
 */
final class OwnCheckpoints {
    /** Flink names a job's folder by its id, and a savepoint by the first characters of that. */
    private static final Pattern OF_A_JOB =
            Pattern.compile("([0-9a-f]{6})[0-9a-f]{26}|savepoint-([0-9a-f]{6})-[0-9a-f]+");

    private OwnCheckpoints() {}

    /** The mark by which a job's id is known in both kinds of name. */
    static String markOf(String jobId) {
        return jobId.substring(0, 6);
    }

    /** By the mark of their job, the folders of all complete ones that lie where Flink would put them. */
    static Map<String, List<Path>> in(Path folder) throws IOException {
        Map<String, List<Path>> found = new TreeMap<>();
        for (Path child : children(folder)) {
            Matcher name = OF_A_JOB.matcher(child.getFileName().toString());
            if (name.matches()) {
                Stream<Path> candidates = name.group(1) == null
                        ? Stream.of(child)
                        : children(child).stream()
                                .filter(inner -> inner.getFileName().toString().matches("chk-\\d+"));
                candidates
                        .filter(checkpoint -> Files.isRegularFile(checkpoint.resolve(SavedCheckpoint.METADATA)))
                        .forEach(checkpoint -> found.computeIfAbsent(
                                        Objects.requireNonNullElse(name.group(1), name.group(2)),
                                        unused -> new ArrayList<>())
                                .add(checkpoint));
            }
        }
        return found;
    }

    /** The mark of the job that made this entry of a folder, if it is named as Flink names its own. */
    static Optional<String> markIn(Path entry) {
        Matcher name = OF_A_JOB.matcher(entry.getFileName().toString());
        return name.matches()
                ? Optional.of(Objects.requireNonNullElse(name.group(1), name.group(2)))
                : Optional.empty();
    }

    /** Deletes all that the jobs of these marks have stored. */
    static void delete(Path folder, Set<String> marks) throws IOException {
        for (Path child : children(folder)) {
            if (markIn(child).filter(marks::contains).isPresent()) {
                FileUtils.deleteDirectory(child.toFile());
            }
        }
    }

    private static List<Path> children(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(folder)) {
            return children.toList();
        }
    }
}
