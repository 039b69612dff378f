package io.github.flinkdbscan.operator.testing;

import io.github.flinkdbscan.engine.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The changes in one window. Two clusters are related if they share a point that is core in both, since a border point may
 * change sides while both clusters stay what they were. Two that have no such relative are related by any shared point.
 */
final class WindowDiff {
    private static final Comparator<OutputDiff.Entry> ORDER =
            Comparator.comparing(OutputDiff.Entry::text).thenComparingInt(OutputDiff.Entry::cluster);

    private record Pair(OutputDiff.Entry first, OutputDiff.Entry second) {
        boolean isCoreInBoth() {
            return first.role() == Role.CORE && second.role() == Role.CORE;
        }

        boolean isClusteredInBoth() {
            return first.cluster() >= 0 && second.cluster() >= 0;
        }
    }

    /** A cluster of one side. */
    private static final class Cluster {
        final String example;

        /** By the number of each relative on the other side, the points that they share. */
        final Map<Integer, Integer> relatives = new TreeMap<>();

        int size;

        Cluster(String example) {
            this.example = example;
        }

        /** The relative that has most of it, or -1. */
        int heir() {
            return relatives.entrySet().stream()
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .orElse(-1);
        }
    }

    private final List<OutputDiff.Entry> first;
    private final List<OutputDiff.Entry> second;
    private final BiConsumer<OutputDiff.Change, Supplier<String>> changes;
    private final Map<Integer, Cluster> before;
    private final Map<Integer, Cluster> after;

    WindowDiff(
            List<OutputDiff.Entry> first,
            List<OutputDiff.Entry> second,
            BiConsumer<OutputDiff.Change, Supplier<String>> changes) {
        this.first = first.stream().sorted(ORDER).toList();
        this.second = second.stream().sorted(ORDER).toList();
        this.changes = changes;
        before = clustersOf(this.first);
        after = clustersOf(this.second);
    }

    private static Map<Integer, Cluster> clustersOf(List<OutputDiff.Entry> entries) {
        Map<Integer, Cluster> clusters = new TreeMap<>();
        for (OutputDiff.Entry entry : entries) {
            if (entry.cluster() >= 0) {
                clusters.computeIfAbsent(entry.cluster(), unused -> new Cluster(entry.text())).size++;
            }
        }
        return clusters;
    }

    void run() {
        List<Pair> pairs = pairUp();
        List<Pair> clustered = pairs.stream().filter(Pair::isClusteredInBoth).toList();
        clustered.stream().filter(Pair::isCoreInBoth).forEach(this::relate);
        clustered.stream()
                .filter(pair -> !pair.isCoreInBoth())
                .filter(pair -> was(pair).relatives.containsKey(pair.second.cluster())
                        || (was(pair).relatives.isEmpty() && is(pair).relatives.isEmpty()))
                .toList()
                .forEach(this::relate);
        tellOfPoints(pairs);
        tellOfClusters(after, before, OutputDiff.Change.BORN, OutputDiff.Change.MERGED, ", from ");
        tellOfClusters(before, after, OutputDiff.Change.LOST, OutputDiff.Change.SPLIT, ", into ");
    }

    /** Tells of the records that have no partner. */
    private List<Pair> pairUp() {
        List<Pair> pairs = new ArrayList<>();
        for (int a = 0, b = 0; a < first.size() || b < second.size(); ) {
            int order = a == first.size()
                    ? 1
                    : b == second.size()
                            ? -1
                            : first.get(a).text().compareTo(second.get(b).text());
            if (order == 0) {
                pairs.add(new Pair(first.get(a++), second.get(b++)));
            } else if (order < 0) {
                changes.accept(OutputDiff.Change.ONLY_IN_FIRST, first.get(a++)::text);
            } else {
                changes.accept(OutputDiff.Change.ONLY_IN_SECOND, second.get(b++)::text);
            }
        }
        return pairs;
    }

    private Cluster was(Pair pair) {
        return Objects.requireNonNull(before.get(pair.first.cluster()));
    }

    private Cluster is(Pair pair) {
        return Objects.requireNonNull(after.get(pair.second.cluster()));
    }

    private void relate(Pair pair) {
        was(pair).relatives.merge(pair.second.cluster(), 1, Integer::sum);
        is(pair).relatives.merge(pair.first.cluster(), 1, Integer::sum);
    }

    /** A cluster goes on in another if each has most of the other. A point that is not in such a pair has changed cluster. */
    private void tellOfPoints(List<Pair> pairs) {
        Map<Integer, Integer> origins = new HashMap<>();
        after.forEach((number, cluster) -> origins.put(number, cluster.heir()));
        Map<Integer, Integer> goesOnIn = new HashMap<>();
        before.forEach((number, cluster) -> {
            if (number.equals(origins.get(cluster.heir()))) {
                goesOnIn.put(number, cluster.heir());
            }
        });
        for (Pair pair : pairs) {
            if (pair.first.role() != pair.second.role()) {
                changes.accept(
                        OutputDiff.Change.ROLE,
                        () -> word(pair.first) + " to " + word(pair.second) + ": " + pair.first.text());
            }
            int expected = pair.first.cluster() < 0 ? -1 : goesOnIn.getOrDefault(pair.first.cluster(), -2);
            if (pair.second.cluster() != expected
                    && (pair.isClusteredInBoth() || pair.first.role() == pair.second.role())) {
                changes.accept(
                        OutputDiff.Change.CLUSTER,
                        () -> "cluster " + pair.first.cluster() + " to " + pair.second.cluster() + ": "
                                + pair.first.text());
            }
        }
    }

    private static String word(OutputDiff.Entry entry) {
        return String.valueOf(entry.role()).toLowerCase(Locale.ROOT);
    }

    private void tellOfClusters(
            Map<Integer, Cluster> side,
            Map<Integer, Cluster> otherSide,
            OutputDiff.Change withNoRelative,
            OutputDiff.Change withSeveral,
            String joiner) {
        side.forEach((number, cluster) -> {
            if (cluster.relatives.isEmpty()) {
                changes.accept(withNoRelative, () -> describe(number, side) + ", such as " + cluster.example);
            } else if (cluster.relatives.size() > 1) {
                changes.accept(
                        withSeveral,
                        () -> cluster.relatives.keySet().stream()
                                .map(relative -> describe(relative, otherSide))
                                .collect(Collectors.joining(" and ", describe(number, side) + joiner, "")));
            }
        });
    }

    private static String describe(int number, Map<Integer, Cluster> side) {
        return "cluster " + number + " of "
                + OutputDiff.counted(Objects.requireNonNull(side.get(number)).size, "point");
    }
}
