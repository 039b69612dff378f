package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.jobs.output.Sources;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.jobs.record.Reject;
import io.github.flinkdbscan.operator.WindowReport;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;

/** Counts what a replay made of its input, and spots the classic mistakes in it. Thread-safe. */
final class Tally {
    private static final int MANY_ZEROS = 10;

    /** Few feeds come from beyond these latitudes, and many have such longitudes. */
    private static final double FAR_SOUTH = -60;

    private static final double FAR_NORTH = 72;

    private final boolean gps;
    private final Sources sources;
    private final Map<Reject.Reason, Long> rejects = new EnumMap<>(Reject.Reason.class);
    private final Map<Reject.Reason, Reject> firstRejects = new EnumMap<>(Reject.Reason.class);
    private final Map<String, Long> windowsByDevice = new TreeMap<>();
    private final LongAdder assigned = new LongAdder();
    private final LongAdder zeros = new LongAdder();
    private final LongAdder polar = new LongAdder();
    private long windows;
    private long clusters;
    private long mostClusters;
    private long noise;
    private long swapped;

    Tally(boolean gps, Sources sources) {
        this.gps = gps;
        this.sources = sources;
    }

    void add(Reading reading) {
        assigned.increment();
        double[] position = reading.position();
        if (gps && position[0] == 0 && position[1] == 0) {
            zeros.increment();
        } else if (gps
                && (position[0] < FAR_SOUTH || position[0] > FAR_NORTH)
                && position[1] > FAR_SOUTH
                && position[1] < FAR_NORTH) {
            polar.increment();
        }
    }

    synchronized void add(Reject reject) {
        rejects.merge(reject.reason(), 1L, Long::sum);
        firstRejects.merge(
                reject.reason(), reject, (a, b) -> Replay.rank(a.origin()) <= Replay.rank(b.origin()) ? a : b);
        swapped += reject.detail().endsWith("swapped?") ? 1 : 0;
    }

    synchronized void add(WindowReport report) {
        windows++;
        clusters += report.clusters();
        mostClusters = Math.max(mostClusters, report.clusters());
        noise += report.noise();
        windowsByDevice.merge(report.device(), 1L, Long::sum);
    }

    long assigned() {
        return assigned.sum();
    }

    synchronized List<String> report(long superseded, boolean rejectsKept) {
        List<String> lines = new ArrayList<>();
        if (windows > 0) {
            lines.add(windows + " windows, " + assigned() + " points, " + clusters + " clusters, " + noise + " noise"
                    + (superseded == 0 ? "" : ", " + superseded + " superseded")
                    + windowsByDevice.entrySet().stream()
                            .map(device -> device.getValue() + " on " + device.getKey())
                            .collect(Collectors.joining(", ", " (", ")")));
        }
        firstRejects.forEach((reason, first) -> lines.add(rejects.get(reason) + " rejected as " + reason.word()
                + "; the first is " + sources.describe(first.origin()) + ": " + first.detail()));
        if (!rejects.isEmpty() && !rejectsKept) {
            lines.add("--rejects FILE keeps the rejected records.");
        }
        warnings().forEach(warning -> lines.add("warning: " + warning));
        return lines;
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (5 * (swapped + polar.sum()) > 2 * (swapped + assigned() - zeros.sum())) {
            warnings.add(
                    "latitude and longitude look swapped, as many points lie near or past a pole; check --lat and --lon");
        }
        if (zeros.sum() >= MANY_ZEROS || 10 * zeros.sum() > assigned() + 10) {
            warnings.add(
                    zeros.sum() + " points are at (0, 0), which often means no fix; --reject-zero leaves them out");
        }
        if (windows > 0 && clusters == 0) {
            warnings.add(
                    "every point is noise; try a larger --eps or a smaller --min-points, or let 'tune' suggest one");
        } else if (mostClusters == 1 && clusters == windows && 20 * noise <= assigned()) {
            warnings.add("each window is one cluster; try a smaller --eps, or let 'tune' suggest one");
        }
        return warnings;
    }
}
