package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.WindowReport;
import io.github.flinkdbscan.operator.WindowTotals;
import io.github.flinkdbscan.operator.Within;
import io.github.flinkdbscan.operator.internal.window.SubtaskTotals;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Counts finished windows. */
public final class WindowMetrics {
    private final Counter windows;
    private final Counter points;
    private final Counter clusters;
    private final Counter noise;

    private final SubtaskTotals totals;

    public WindowMetrics(MetricGroup operator, SubtaskTotals totals) {
        this.totals = totals;
        MetricGroup group = operator.addGroup("dbscan");
        windows = group.counter("windows");
        points = group.counter("points");
        clusters = group.counter("clusters");
        noise = group.counter("noise");
    }

    public WindowReport counted(WindowReport report) {
        windows.inc();
        points.inc(report.points());
        clusters.inc(report.clusters());
        noise.inc(report.noise());
        totals.add(Total.WINDOWS, 1);
        totals.add(Total.POINTS, report.points());
        totals.add(Total.CLUSTERS, report.clusters());
        totals.add(Total.NOISE, report.noise());
        totals.add(Total.MOST_CLUSTERS, report.clusters());
        totals.add(Total.LAST_WINDOW_END, report.windowEnd());
        return report;
    }

    /**
     * Makes the totals of a window from its report.
     *
     * @param repeats how many of its points an earlier window emitted
     * @param lacking as in {@link WindowBatch}
     */
    public static WindowTotals totalsOf(WindowReport report, long repeats, ClusterSpec spec, BitSet lacking) {
        List<Within> within = IntStream.range(0, spec.within().size())
                .filter(i -> !lacking.get(spec.space().dimensions() + i))
                .mapToObj(spec.within()::get)
                .toList();
        return new WindowTotals(
                report.key(),
                report.windowStart(),
                report.windowEnd(),
                report.points() - repeats,
                report.points(),
                report.clusters(),
                report.noise(),
                spec.parameters(Objects.requireNonNullElse(report.key(), "")),
                within);
    }
}
