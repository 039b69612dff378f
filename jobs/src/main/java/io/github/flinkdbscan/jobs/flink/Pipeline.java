package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.jobs.record.RecordTypes;
import io.github.flinkdbscan.jobs.report.CountingFunction;
import io.github.flinkdbscan.jobs.report.InputStats;
import io.github.flinkdbscan.jobs.report.InputStatsState;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.ClusteredStream;
import io.github.flinkdbscan.operator.Dbscan;
import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.Within;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** The part of a job between its source and its sinks, which every command shares. */
public record Pipeline(ClusteredStream<Reading> clustered, DataStream<Reject> rejects) {
    private static final OutputTag<Reject> UNREADABLE = new OutputTag<>("unreadable", RecordTypes.REJECT);

    /** Takes readings that have their timestamps. */
    public static Pipeline of(DataStream<ReadResult> input, ClusterSpec spec, boolean mayBeLate) {
        // In batch mode Flink would drop most of the output. A stream reads a bounded input to its end just as well.
        StreamExecutionEnvironment env = input.getExecutionEnvironment();
        if (env.getConfiguration().get(ExecutionOptions.RUNTIME_MODE) != RuntimeExecutionMode.STREAMING) {
            env.setRuntimeMode(RuntimeExecutionMode.STREAMING);
        }
        boolean gps = spec.space().isGps();
        // With --raw-rejects a reject shows the record as it came. Only with one source is it known here that the
        // record is not late.
        boolean trims = !spec.isSet(ClusterOption.MAX_POINTS)
                && !spec.isSet(ClusterOption.SCALE)
                && (!mayBeLate || input.getParallelism() == 1);
        Dbscan<Reading> dbscan = dbscan(spec);
        SingleOutputStreamOperator<?> readings = dbscan.pack(
                        input, new Route(trims, mayBeLate ? spec.windows() : null), RecordTypes.READING)
                .uid("route")
                .name("route");
        // Chained to the source, also where that has fewer subtasks than the job.
        if (input.getParallelism() != env.getParallelism()) {
            readings.setParallelism(input.getParallelism());
        }
        ClusteredStream<Reading> clustered = dbscan.clusterPacked(readings);
        DataStream<Reject> refused =
                clustered.rejections().map(new ToReject(gps)).uid("refused").name("refused");
        return new Pipeline(
                clustered,
                union(readings.getSideOutput(UNREADABLE), refused)
                        .map(new CountRejects())
                        .uid("rejects")
                        .name("rejects"));
    }

    private static Dbscan<Reading> dbscan(ClusterSpec spec) {
        Dbscan.Builder<Reading> builder = spec.space().isGps()
                ? Dbscan.<Reading>gps(reading -> reading.position()[0], reading -> reading.position()[1])
                : Dbscan.sensors(spec.space().dimensions(), Reading::position);
        // The specification then puts its own limits in place of these.
        spec.within().forEach(within -> builder.within(within.name(), 0, reading -> valueOf(within, reading)));
        return builder.key(Reading::key)
                .id(Reading::id)
                .weight(Reading::engineWeight)
                .trim(Reading::withoutRaw)
                .spec(spec)
                .build();
    }

    /** The value that a condition is on, or null if the reading lacks it. */
    public static @Nullable Double valueOf(Within within, Reading reading) {
        if (within.isTime()) {
            return (double) reading.millis();
        }
        Double value = reading.within().get(within.name());
        // A reading has an angle past a full turn only if the user accepted that, and the library would reject it.
        return value != null && within.condition().angular() ? Double.valueOf(value % 360) : value;
    }

    /** One subtask is all that a window can use unless it has keys or tiles. */
    public static int usefulParallelism(ClusterSpec spec, int cores) {
        return spec.get(ClusterOption.KEYED) || spec.isTiled() ? Math.max(1, Math.min(8, cores)) : 1;
    }

    @SuppressWarnings("unchecked") // Flink's varargs are safe
    private static <T> DataStream<T> union(DataStream<T> first, DataStream<T> second) {
        return first.union(second);
    }

    /** Parts readings from rejects, and counts both. */
    private static final class Route extends ProcessFunction<ReadResult, Reading>
            implements CheckpointedFunction, CheckpointListener {
        private static final long serialVersionUID = 1L;

        private final boolean trims;
        private final @Nullable Windows closing;
        private transient InputStatsState statsState;

        Route(boolean trims, @Nullable Windows closing) {

            this.trims = trims;
            this.closing = closing;
        }

        private boolean isInTime(Reading reading, long watermark) {
            return closing == null
                    || (watermark != Long.MIN_VALUE
                            && closing.lastMillisecond(closing.startOf(reading.millis())) > watermark);
        }

        @Override
        public void initializeState(FunctionInitializationContext context) throws Exception {
            statsState = new InputStatsState(getRuntimeContext(), "input", context);
        }

        @Override
        public void snapshotState(FunctionSnapshotContext context) throws Exception {
            statsState.save(context.getCheckpointId());
        }

        @Override
        public void notifyCheckpointComplete(long checkpointId) {
            statsState.onCheckpointComplete(checkpointId);
        }

        @Override
        public void processElement(ReadResult result, Context context, Collector<Reading> out) {
            statsState.stats().add(result);
            Reading reading = result.reading();
            if (reading != null) {
                out.collect(
                        trims
                                        && reading.raw() != null
                                        && isInTime(
                                                reading, context.timerService().currentWatermark())
                                ? reading.withoutRaw()
                                : reading);
            } else if (result instanceof ReadFailure failure) {
                context.output(UNREADABLE, failure.reject());
            }
        }
    }

    private record ToReject(boolean gps) implements MapFunction<Rejection<Reading>, Reject> {
        @Override
        public Reject map(Rejection<Reading> rejection) {
            Reading reading = rejection.record();
            byte[] raw = JsonRecords.asItCame(reading, gps);
            String hint = switch (rejection.reason()) {
                case TOO_LARGE -> " (--window, --tile-size, --max-points)";
                // What its own partition made late never gets this far.
                case LATE -> " while its partition was idle: silent, or not keeping up, for --idle-timeout";
                default -> "";
            };
            return new Reject(
                    Reject.Reason.valueOf(rejection.reason().name()), rejection.detail() + hint, reading.origin(), raw);
        }
    }

    private static final class CountRejects extends CountingFunction<Reject> {
        private static final long serialVersionUID = 1L;

        private transient Map<Reject.Reason, Counter> counters;

        CountRejects() {
            super("rejects");
        }

        @Override
        public void open(OpenContext context) {
            counters = new EnumMap<>(Reject.Reason.class);
            for (Reject.Reason reason : Reject.Reason.values()) {
                counters.put(
                        reason,
                        getRuntimeContext()
                                .getMetricGroup()
                                .addGroup("dbscan")
                                .addGroup("reason", reason.word())
                                .counter("rejects"));
            }
        }

        @Override
        protected void count(Reject reject, InputStats stats) {
            Objects.requireNonNull(counters.get(reject.reason())).inc();
            stats.add(reject);
        }
    }
}
