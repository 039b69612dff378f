package io.github.flinkdbscan.kafka.source;

import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** What a reader counts, in Flink's metrics and for its listener. */
record SourceCounts(Counter outsideRange, Counter filtered, Counter lostOffsets, SourceListener listener) {
    static SourceCounts of(MetricGroup operator, SourceListener listener) {
        MetricGroup own = operator.addGroup("dbscan");
        return new SourceCounts(
                own.counter("outsideRange"), own.counter("filtered"), own.counter("lostOffsets"), listener);
    }
}
