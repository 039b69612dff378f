package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.WindowReport;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Counts finished windows. */
public final class WindowMetrics {
    private final Counter windows;
    private final Counter points;
    private final Counter clusters;
    private final Counter noise;

    public WindowMetrics(MetricGroup operator) {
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
        return report;
    }
}
