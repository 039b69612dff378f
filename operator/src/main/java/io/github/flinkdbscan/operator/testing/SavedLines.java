package io.github.flinkdbscan.operator.testing;

import io.github.flinkdbscan.engine.Role;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the meaning in the lines of a saved file, or in those of a run. */
final class SavedLines {
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?s)Assignment\\[record=(.*), key=(.*), windowStart=(-?\\d{1,19}), windowEnd=-?\\d+, cluster=(-?\\d{1,9}), role=(CORE|BORDER|NOISE)]");
    private static final Pattern OF_A_CLUSTER = Pattern.compile("(?:ClusterSummary|Alert|TrackEnd)\\[");

    /** A cluster's own number, and the one that ends a track's id. */
    private static final Pattern NUMBER = Pattern.compile("(?<=\\d), cluster=\\d+|(?<=\\dZ)#\\d+");

    private SavedLines() {}

    static OutputDiff compare(String savedName, List<String> saved, List<String> actual) {
        Map<String, List<OutputDiff.Entry>> first = byWindow(saved);
        Map<String, List<OutputDiff.Entry>> second = byWindow(actual);
        OutputDiff diff = new OutputDiff(savedName, "this run");
        Stream.concat(first.keySet().stream(), second.keySet().stream())
                .distinct()
                .sorted()
                .forEach(window -> diff.addWindow(
                        window, first.getOrDefault(window, List.of()), second.getOrDefault(window, List.of())));
        return diff;
    }

    private static Map<String, List<OutputDiff.Entry>> byWindow(List<String> lines) {
        Map<String, List<OutputDiff.Entry>> windows = new HashMap<>();
        for (String line : lines) {
            Matcher assignment = ASSIGNMENT.matcher(line);
            boolean assigned = assignment.matches();
            windows.computeIfAbsent(assigned ? windowOf(assignment) : "", unused -> new ArrayList<>())
                    .add(
                            assigned
                                    ? new OutputDiff.Entry(
                                            assignment.group(1),
                                            Integer.parseInt(assignment.group(4)),
                                            Role.valueOf(assignment.group(5)))
                                    : new OutputDiff.Entry(
                                            OF_A_CLUSTER.matcher(line).lookingAt()
                                                    ? NUMBER.matcher(line).replaceAll("")
                                                    : line,
                                            -1,
                                            null));
        }
        return windows;
    }

    private static String windowOf(Matcher assignment) {
        long start = new BigInteger(assignment.group(3)).longValue();
        return (start == Long.MIN_VALUE ? "all" : Instant.ofEpochMilli(start).toString())
                + (assignment.group(2).equals("null") ? "" : ", key " + assignment.group(2));
    }
}
