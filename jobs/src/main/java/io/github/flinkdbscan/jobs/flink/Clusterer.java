package io.github.flinkdbscan.jobs.flink;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.jobs.decode.FieldChoice;
import io.github.flinkdbscan.jobs.output.JsonRecords;
import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.jobs.record.ReadingType;
import io.github.flinkdbscan.jobs.record.Reject;
import io.github.flinkdbscan.operator.ClusteredStream;
import io.github.flinkdbscan.operator.Dbscan;
import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.Tracking;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * The clustering that a command asks for.
 *
 * @param window null for one window of all the input
 * @param tileSize null for no tiles, and infinity for the automatic size
 * @param maxPoints null for the library's default
 */
public record Clusterer(
        @Nullable Duration window,
        DbscanParameters parameters,
        EngineOptions engine,
        boolean latestPerId,
        @Nullable Tracking tracking,
        @Nullable Double tileSize,
        @Nullable Integer maxPoints) {
    public static final double AUTO_TILES = Double.POSITIVE_INFINITY;

    private static final OutputTag<Reject> UNREADABLE = new OutputTag<>("unreadable", Types.POJO(Reject.class));

    /** The part of the job between the source and the sinks. */
    public record Streams(ClusteredStream<Reading> clustered, DataStream<Reject> rejects) {}

    /** Throws {@link IllegalArgumentException} for settings that don't go together. */
    public Dbscan<Reading> dbscan(FieldChoice fields) {
        Dbscan.Builder<Reading> builder = fields.gps()
                ? Dbscan.<Reading>gps(reading -> reading.position()[0], reading -> reading.position()[1])
                : Dbscan.sensors(fields.position().size(), Reading::position);
        builder.eps(parameters.eps())
                .minPoints(parameters.minPoints())
                .engine(engine)
                .id(Reading::id)
                .trimForState(Reading::withoutRaw);
        builder = window == null ? builder.windowAll() : builder.window(window);
        builder = parameters.borders() ? builder : builder.noBorders();
        builder = fields.key() == null ? builder : builder.key(Reading::key);
        builder = fields.weight() == null ? builder : builder.weight(Reading::engineWeight);
        builder = latestPerId ? builder.latestPerId() : builder;
        builder = tracking == null ? builder : builder.track(tracking);
        builder = tileSize == null
                ? builder
                : tileSize.isInfinite() ? builder.autoTileSize() : builder.tileSize(tileSize);
        builder = maxPoints == null ? builder : builder.maxPoints(maxPoints);
        return builder.build();
    }

    public Clusterer withEngine(EngineOptions options) {
        return new Clusterer(window, parameters, options, latestPerId, tracking, tileSize, maxPoints);
    }

    public boolean needsIds() {
        return latestPerId || tracking == Tracking.IDS;
    }

    /** One subtask is all that a window can use unless it has keys or tiles. */
    public int usefulParallelism(FieldChoice fields) {
        return fields.key() == null && tileSize == null
                ? 1
                : Math.min(8, Runtime.getRuntime().availableProcessors());
    }

    /** Takes readings that have their timestamps. */
    public Streams addTo(DataStream<Decoded> input, FieldChoice fields) {
        SingleOutputStreamOperator<Reading> readings =
                input.process(new Route(), new ReadingType()).uid("route").name("route");
        // Chained to the source, also where that has fewer subtasks than the job.
        if (input.getParallelism() != input.getExecutionEnvironment().getParallelism()) {
            readings.setParallelism(input.getParallelism());
        }
        ClusteredStream<Reading> clustered = dbscan(fields).cluster(readings);
        DataStream<Reject> refused = clustered
                .rejections()
                .map(new ToReject(fields.gps()))
                .uid("refused")
                .name("refused");
        return new Streams(
                clustered,
                union(readings.getSideOutput(UNREADABLE), refused)
                        .map(new CountRejects())
                        .uid("rejects")
                        .name("rejects"));
    }

    @SuppressWarnings("unchecked") // Flink's varargs are safe
    public static <T> DataStream<T> union(DataStream<T> first, DataStream<T> second) {
        return first.union(second);
    }

    private static final class Route extends ProcessFunction<Decoded, Reading> {
        private static final long serialVersionUID = 1L;

        @Override
        public void processElement(Decoded decoded, Context context, Collector<Reading> out) {
            if (decoded.reading() != null) {
                out.collect(decoded.reading());
            } else {
                context.output(UNREADABLE, decoded.reject());
            }
        }
    }

    private record ToReject(boolean gps) implements MapFunction<Rejection<Reading>, Reject> {
        @Override
        public Reject map(Rejection<Reading> rejection) {
            Reading reading = rejection.record();
            byte[] raw = reading.raw() == null ? new JsonRecords(gps).reading(reading) : reading.raw();
            String hint =
                    rejection.reason() == Rejection.Reason.TOO_LARGE ? " (--window, --tile-size, --max-points)" : "";
            return new Reject(
                    Reject.Reason.valueOf(rejection.reason().name()), rejection.detail() + hint, reading.origin(), raw);
        }
    }

    private static final class CountRejects extends RichMapFunction<Reject, Reject> {
        private static final long serialVersionUID = 1L;

        private transient Map<Reject.Reason, Counter> counters;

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
        public Reject map(Reject reject) {
            Objects.requireNonNull(counters.get(reject.reason())).inc();
            return reject;
        }
    }
}
