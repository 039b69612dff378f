package io.github.flinkdbscan.operator.internal;

import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.ClusteredStream;
import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.TrackEnd;
import io.github.flinkdbscan.operator.TrackedAssignment;
import io.github.flinkdbscan.operator.WindowReport;
import io.github.flinkdbscan.operator.WindowTotals;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.area.Geography;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.cluster.AdmitOperator;
import io.github.flinkdbscan.operator.internal.cluster.ClusterOperator;
import io.github.flinkdbscan.operator.internal.cluster.PackOperator;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import io.github.flinkdbscan.operator.internal.summary.Described;
import io.github.flinkdbscan.operator.internal.summary.SummaryStages;
import io.github.flinkdbscan.operator.internal.tile.TileStages;
import io.github.flinkdbscan.operator.internal.track.SummaryDetails;
import io.github.flinkdbscan.operator.internal.track.TrackJoin;
import io.github.flinkdbscan.operator.internal.track.TrackOperator;
import io.github.flinkdbscan.operator.internal.window.StreamingOnly;
import io.github.flinkdbscan.operator.internal.window.WindowedOperator;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.types.Either;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * Wires the stages together. The stages' names are their uids, which savepoints hold: never rename one.
 *
 * <pre>
 * untiled   [pack] - [admit] - cluster ------------------------------------------ assignments - [summaries] - [track] - [track-join]
 * tiled     [pack] -  admit - split - tile-cluster - tile-merge - tile-relabel -/
 *                                                  \------------/
 * </pre>
 *
 * <p>The chains and the connections between them are those of every release, or its unaligned checkpoints would not restore.
 * So packing is not a stage of its own, but takes the place of the user's last function.
 */
public final class Dataflow<T> implements ClusteredStream<T> {
    private final Settings<T> settings;
    private final TypeInformation<T> recordType;
    private final List<WindowedOperator<?>> clustering;
    private final SingleOutputStreamOperator<Assignment<T>> assignments;
    private final DataStream<Rejection<T>> rejections;

    /** The stage that emits the reports and totals. */
    private final SingleOutputStreamOperator<?> reporting;

    private final SummaryDetails details;
    private final TrackOperator<Described> tracker;
    private @Nullable SingleOutputStreamOperator<ClusterSummary> summaries;
    private @Nullable DataStream<TrackedAssignment<T>> tracked;

    /** The user's function, in an operator that packs its output. */
    public static <I, T> SingleOutputStreamOperator<?> pack(
            Settings<T> settings,
            Geography geography,
            DataStream<I> input,
            ProcessFunction<I, T> function,
            TypeInformation<T> type) {
        return Stages.chain(
                settings,
                "pack",
                input,
                Parcels.of(type),
                new PackOperator<>(
                        settings,
                        geography.fence(),
                        input.getExecutionEnvironment().clean(function),
                        type));
    }

    /** Takes the result of {@link #pack} with the same settings. */
    @SuppressWarnings("unchecked") // those settings have this type
    public static <T> Dataflow<T> ofPacked(Settings<T> settings, Geography geography, DataStream<?> packed) {
        if (packed.getType() instanceof Parcels<?, ?> type
                && packed.getTransformation() instanceof OneInputTransformation<?, ?> stage
                && stage.getOperator() instanceof PackOperator<?, ?> operator
                && operator.packsFor(settings)) {
            return new Dataflow<>(settings, geography, packed, (TypeInformation<T>) type.singles());
        }
        throw new IllegalArgumentException("the stream must come straight from pack(...) of the same Dbscan");
    }

    /** The input has records of the given type, alone or in blocks. */
    public Dataflow(Settings<T> settings, Geography geography, DataStream<?> input, TypeInformation<T> type) {
        StreamingOnly.check(input.getExecutionEnvironment());
        details = new SummaryDetails(geography.zones(), settings.spec().get(ClusterOption.MEMBERS));
        this.settings = settings;
        tracker = new TrackOperator<>(settings, details, Described.TYPE);

        recordType = type;
        RecordFields<T> fields = settings.fields();
        OutputTag<Rejection<T>> rejected = Outputs.rejections(type);
        List<SingleOutputStreamOperator<?>> rejecting = new ArrayList<>();
        DataStream<Object> admitted = Stages.untyped(input);
        if (settings.spec().latestPerId() || settings.spec().isTiled()) {
            SingleOutputStreamOperator<Object> admit = Stages.add(
                    settings,
                    "admit",
                    input,
                    (T record) -> AdmitOperator.shuffleKey(settings, record),
                    Parcels.of(type),
                    new AdmitOperator<>(settings, geography.fence(), type));
            rejecting.add(admit);
            admitted = admit;
        }
        if (!settings.spec().isTiled()) {
            ClusterOperator<T> operator = new ClusterOperator<>(
                    settings, settings.spec().latestPerId() ? Fence.none() : geography.fence(), type);
            clustering = List.of(operator);
            SingleOutputStreamOperator<Assignment<T>> cluster =
                    Stages.add(settings, "cluster", admitted, fields::keyOf, Outputs.assignments(type), operator);
            rejecting.add(cluster);
            assignments = cluster;
            reporting = cluster;
        } else {
            TileStages<T> tiles = new TileStages<>(settings, Tiling.of(settings.spec()), admitted, type);
            rejecting.addAll(List.of(tiles.cluster, tiles.relabel));
            clustering = tiles.operators;
            assignments = tiles.relabel;
            reporting = tiles.merge;
        }
        rejections = rejecting.stream()
                .<DataStream<Rejection<T>>>map(stage -> stage.getSideOutput(rejected))
                .reduce(Stages::union)
                .orElseThrow();
    }

    @Override
    public DataStream<Assignment<T>> assignments() {
        return assignments;
    }

    @Override
    public DataStream<Rejection<T>> rejections() {
        settings.rejectionReaders().add();
        return rejections;
    }

    @Override
    public DataStream<WindowReport> reports() {
        return reporting.getSideOutput(Outputs.REPORTS);
    }

    @Override
    public DataStream<WindowTotals> totals() {
        return reporting.getSideOutput(Outputs.TOTALS);
    }

    @Override
    public SingleOutputStreamOperator<ClusterSummary> summaries() {
        if (summaries == null) {
            clustering.forEach(WindowedOperator::summarise);
            DataStream<Object> described = settings.spec().isTiled()
                    ? SummaryStages.addTiled(
                            settings,
                            settings.spec().emitsNewest()
                                    ? Stages.union(assignments, assignments.getSideOutput(Outputs.repeats(recordType)))
                                    : assignments)
                    : SummaryStages.addUntiled(settings, assignments);
            TypeInformation<ClusterSummary> type = details.type();
            summaries = settings.spec().tracking() == null
                    ? Stages.named(settings, "summaries", described.map(untracked(details), type))
                    : Stages.add(settings, "track", described, Described::shuffleKey, type, tracker);
        }
        return summaries;
    }

    private static MapFunction<Object, ClusterSummary> untracked(SummaryDetails details) {
        return cluster -> details.of((Described) cluster, null);
    }

    @Override
    public DataStream<Alert> alerts() {
        if (!settings.spec().isSet(ClusterOption.ALERT_AFTER)) {
            throw new IllegalStateException("there are no alerts; call alertAfter(...) on the builder");
        }
        return summaries().getSideOutput(Outputs.ALERTS);
    }

    @Override
    public DataStream<TrackEnd> trackEnds() {
        return trackStage().getSideOutput(Outputs.TRACK_ENDS);
    }

    @Override
    public DataStream<Either<ClusterSummary, TrackEnd>> trackEvents() {
        return trackStage().getSideOutput(Outputs.trackEvents(details.type()));
    }

    @Override
    public DataStream<TrackedAssignment<T>> trackedAssignments() {
        if (tracked == null) {
            tracked = TrackJoin.add(settings, assignments, trackStage(), recordType);
            tracker.feedJoin(recordType);
        }
        return tracked;
    }

    private SingleOutputStreamOperator<ClusterSummary> trackStage() {
        if (settings.spec().tracking() == null) {
            throw new IllegalStateException("there are no tracks; call track(...) on the builder");
        }
        return summaries();
    }
}
