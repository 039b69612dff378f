package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.formats.output.ResultWriter;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.jobs.compat.InputEnd;
import io.github.flinkdbscan.jobs.flink.EmbeddedFlink;
import io.github.flinkdbscan.jobs.flink.LocalSinks;
import io.github.flinkdbscan.jobs.flink.Observer;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.jobs.output.SummaryOrEnd;
import io.github.flinkdbscan.jobs.record.RecordTypes;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.report.StatusLine;
import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.ClusteredStream;
import io.github.flinkdbscan.operator.TrackEnd;
import io.github.flinkdbscan.operator.TrackedAssignment;
import io.github.flinkdbscan.operator.WindowTotals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.flink.api.common.eventtime.WatermarkGeneratorSupplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** One attempt at a replay: the Flink job, and the results that it has collected. */
final class ReplayJob {
    /** Up to this share of the heap in open windows, state stays on the heap, which is faster than RocksDB. */
    static final int HEAP_SHARE = 16;

    final Map<String, Long> windowsByDevice = new ConcurrentSkipListMap<>();

    /** The keys with settings of their own that no window has had so far. */
    final Set<String> unusedKeys = new ConcurrentSkipListSet<>();

    final Sorted<TrackedAssignment<Reading>> assignments;
    final Sorted<Reject> rejects;
    final Sorted<SummaryOrEnd> summaries;
    final Sorted<Alert> alerts;
    final Sorted<WindowTotals> totals;
    final AtomicLong raised = new AtomicLong();
    private @Nullable TypeInformation<ClusterSummary> summaryType;
    private @Nullable TypeInformation<Alert> alertType;
    private @Nullable TypeInformation<WindowTotals> totalsType;
    private final LongAccumulator lastWindowEnd = new LongAccumulator(Math::max, Long.MIN_VALUE);
    private final ReplayInput input;

    private final ClusterSpec spec;
    private final Replay.Outputs outputs;

    ReplayJob(ReplayInput input, ClusterSpec spec, Replay.Outputs outputs, Path scratch) {
        this.input = input;
        this.spec = spec;
        this.outputs = outputs;

        unusedKeys.addAll(spec.get(ClusterOption.KEY_SETTINGS).keySet());
        assignments = new Sorted<>(scratch, Forms::assignments);
        rejects = new Sorted<>(scratch, Forms::rejects);
        summaries = new Sorted<>(scratch, () -> Forms.summaries(Objects.requireNonNull(summaryType)));
        alerts = new Sorted<>(scratch, () -> Forms.alerts(Objects.requireNonNull(alertType)));
        totals = new Sorted<>(scratch, () -> Forms.totals(Objects.requireNonNull(totalsType)));
    }

    /** The time up to which the input says what happened, once the job is over. */
    long inputEnd() {
        return input.end().orElseGet(() -> InputEnd.shownBy(spec.windows(), lastWindowEnd.get()));
    }

    /** With a writer the assignments go there as they come, and otherwise they are kept. */
    Report run(
            EmbeddedFlink flink,
            WatermarkGeneratorSupplier<ReadResult> speculation,
            @Nullable ResultWriter<TrackedAssignment<Reading>> writer)
            throws Exception {

        StreamingResultWriter streaming = writer == null
                ? null
                : new StreamingResultWriter(
                        assignments, writer, spec, flink.environment().getParallelism());
        try (LocalSinks sinks = new LocalSinks()) {
            Pipeline pipeline = Pipeline.of(read(flink.environment(), speculation), spec, false);

            if (outputs.assignments() != null) {
                collectAssignments(
                        pipeline.clustered(), sinks, streaming == null ? assignments::collector : streaming::collector);
            }
            collectTheRest(pipeline, sinks);
            Report report = flink.run("flink-dbscan replay", new Observer() {
                @Override
                public void progress(Report soFar) {
                    StatusLine.show(String.format(
                            Locale.ROOT, "%,d records read, %,d clustered", soFar.read(), soFar.assigned()));
                }
            });
            if (streaming != null) {
                streaming.finish();
            }
            return report;
        } finally {
            StatusLine.erase();
        }
    }

    private DataStream<ReadResult> read(
            StreamExecutionEnvironment env, WatermarkGeneratorSupplier<ReadResult> speculation) {
        return env.fromSequence(0, 0)
                .uid("files")
                .setParallelism(1)
                .flatMap(new ReadInput(input), RecordTypes.READ_RESULT)
                .uid("read")
                .setParallelism(1)
                .assignTimestampsAndWatermarks(WatermarkStrategy.forGenerator(speculation)
                        .withTimestampAssigner((result, unused) ->
                                result.reading() == null ? 0 : result.reading().millis()))
                .uid("timestamps")
                .setParallelism(1);
    }

    private void collectAssignments(
            ClusteredStream<Reading> clustered,
            LocalSinks sinks,
            Supplier<Consumer<TrackedAssignment<Reading>>> collectors) {
        if (spec.tracking() == null) {
            sinks.add(
                    "assignments",
                    whole(clustered.assignments(), Assignment::windowStart),
                    () -> LocalSinks.mapped(
                            collectors.get(), (Assignment<Reading> result) -> new TrackedAssignment<>(result, null)));
        } else {
            sinks.add(
                    "assignments",
                    whole(
                            clustered.trackedAssignments(),
                            result -> result.assignment().windowStart()),
                    collectors);
        }
    }

    private void collectTheRest(Pipeline pipeline, LocalSinks sinks) {
        ClusteredStream<Reading> clustered = pipeline.clustered();
        sinks.add("reports", clustered.reports(), () -> report -> {
            lastWindowEnd.accumulate(report.windowEnd());
            windowsByDevice.merge(report.device(), 1L, Long::sum);
            unusedKeys.remove(Objects.requireNonNullElse(report.key(), ""));
        });
        sinks.add("rejected", pipeline.rejects(), outputs.rejects() == null ? () -> reject -> {} : rejects::collector);
        if (outputs.summaries() != null || outputs.map() != null) {
            summaryType = clustered.summaries().getType();
            collect(
                    sinks,
                    "summaries",
                    whole(clustered.summaries(), ClusterSummary::windowStart),
                    cluster -> new SummaryOrEnd(cluster, null));
            if (spec.tracking() != null) {
                collect(
                        sinks,
                        "track-ends",
                        whole(clustered.trackEnds(), TrackEnd::windowStart),
                        end -> new SummaryOrEnd(null, end));
            }
        }
        if (spec.isSet(ClusterOption.ALERT_AFTER) && (outputs.alerts() != null || outputs.map() != null)) {
            alertType = clustered.alerts().getType();
            sinks.add(
                    "alerts",
                    clustered.alerts(),
                    () -> alerts.collector()
                            .andThen(alert -> raised.addAndGet(alert.event() == Alert.Event.RAISED ? 1 : 0)));
        }
        if (outputs.totals() != null) {
            totalsType = clustered.totals().getType();
            sinks.add("totals", whole(clustered.totals(), WindowTotals::windowStart), totals::collector);
        }
    }

    private <T> void collect(LocalSinks sinks, String uid, DataStream<T> stream, Function<T, SummaryOrEnd> asSummary) {
        sinks.add(uid, stream, () -> LocalSinks.mapped(summaries.collector(), asSummary));
    }

    /** Without the sliding windows that a capture's span has cut. */
    private <T> DataStream<T> whole(DataStream<T> results, KeySelector<T, Long> windowStart) {
        ReplayInput span = input;
        return spec.windows().isSliding() && span.end().isPresent()
                ? results.filter(result -> span.holdsWhole(windowStart.getKey(result)))
                : results;
    }

    private record ReadInput(ReplayInput input) implements FlatMapFunction<Long, ReadResult> {
        @Override
        public void flatMap(Long start, Collector<ReadResult> out) throws IOException {
            input.read(out::collect);
        }
    }
}
