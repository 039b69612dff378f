package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/**
 * Sends records to the side output of rejections, and counts them by reason. If the job does not read that output, a late record
 * is dropped and counted as Flink's own windows do, and any other rejection fails the job.
 */
public final class RejectionOutput<T> {
    private final Settings<T> settings;
    private final Output<?> output;
    private final Counter lateDropped;
    private final OutputTag<Rejection<T>> tag;
    private final Map<Rejection.Reason, Counter> counters = new EnumMap<>(Rejection.Reason.class);

    public RejectionOutput(Settings<T> settings, TypeInformation<T> type, Output<?> output, MetricGroup metrics) {
        this.settings = settings;
        this.output = output;
        lateDropped = metrics.counter("numLateRecordsDropped");
        tag = Outputs.rejections(type);
        for (Rejection.Reason reason : Rejection.Reason.values()) {
            counters.put(
                    reason,
                    metrics.addGroup("dbscan")
                            .addGroup("reason", reason.name().toLowerCase(Locale.ROOT))
                            .counter("rejections"));
        }
    }

    public void tooLarge(T record, long window) {
        reject(new Rejection<>(record, Rejection.Reason.TOO_LARGE, settings.tooLarge()), window);
    }

    void reject(Rejection<T> rejection, long window) {
        Objects.requireNonNull(counters.get(rejection.reason())).inc();
        if (!settings.rejectionReaders().isEmpty()) {
            output.collect(
                    tag, new StreamRecord<>(rejection, settings.spec().windows().lastMillisecond(window)));
        } else if (rejection.reason() == Rejection.Reason.LATE) {
            lateDropped.inc();
        } else {
            throw new SuppressRestartsException(
                    new IllegalStateException(
                            "a record can't be clustered: " + rejection.detail()
                                    + ". To go on without such records, call rejections() on the result of cluster(...), and send that stream somewhere"));
        }
    }
}
