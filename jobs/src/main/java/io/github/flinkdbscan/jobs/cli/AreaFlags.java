package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.operator.Area;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Total;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The flags that leave points out by where they are. */
final class AreaFlags {
    @Option(
            names = "--exclude",
            paramLabel = "FILE",
            description = "Leave out the points in these GeoJSON polygons, such as depots.")
    private List<Path> excluded = new ArrayList<>();

    @Option(names = "--only", paramLabel = "FILE", description = "Leave out the points that are in none of these.")
    private List<Path> only = new ArrayList<>();

    private final Map<Path, AreaFile> read = new LinkedHashMap<>();

    ClusterSpec.Builder addTo(ClusterSpec.Builder spec, boolean gps) {
        if (!gps && !files().isEmpty()) {
            throw new IllegalArgumentException("--exclude and --only are for GPS points");
        }
        List<Area> kept = areas("--only", only);
        if (!only.isEmpty() && kept.isEmpty()) {
            throw new IllegalArgumentException(
                    "--only " + only.get(0) + " has no polygon, so it would leave out every point");
        }
        return spec.set(ClusterOption.EXCLUDE, excluded.isEmpty() ? null : areas("--exclude", excluded))
                .set(ClusterOption.ONLY, only.isEmpty() ? null : kept);
    }

    private List<Area> areas(String flag, List<Path> files) {
        return files.stream()
                .flatMap(file -> read.computeIfAbsent(file, unused -> AreaFile.read(flag, file)).areas().stream())
                .toList();
    }

    List<Path> files() {
        return Stream.concat(excluded.stream(), only.stream()).toList();
    }

    /** Those that {@link #addTo} has read. */
    Collection<AreaFile> read() {
        return read.values();
    }

    /** For each line of the totals, the accumulator that has its count. A point is left out by all of --only's files together. */
    Map<String, String> counters() {
        Map<String, String> counters = new LinkedHashMap<>();
        excluded.forEach(file -> counters.put("--exclude " + file, Total.excludedBy(file.toString())));
        if (!only.isEmpty()) {
            counters.put(
                    only.stream().map(file -> "--only " + file).collect(Collectors.joining(" ")), Total.outsideOnly());
        }
        return counters;
    }
}
