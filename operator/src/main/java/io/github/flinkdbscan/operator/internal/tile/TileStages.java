package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import io.github.flinkdbscan.operator.internal.window.WindowedOperator;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;

/** The four stages of a tiled window. */
public final class TileStages<T> {
    public final SingleOutputStreamOperator<Object> cluster;
    public final SingleOutputStreamOperator<Object> merge;
    public final SingleOutputStreamOperator<Assignment<T>> relabel;

    /** The operators of those three. */
    public final List<WindowedOperator<?>> operators;

    public TileStages(Settings<T> settings, Tiling tiling, DataStream<Object> admitted, TypeInformation<T> type) {
        TileClusterOperator<T> operator = new TileClusterOperator<>(settings, type);
        TileMergeOperator<T> merger = new TileMergeOperator<>(settings);
        TileRelabelOperator<T> relabeller = new TileRelabelOperator<>(settings, type);
        operators = List.of(operator, merger, relabeller);
        boolean fromSavepoint = admitted.getExecutionEnvironment()
                .getConfiguration()
                .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
                .isPresent();
        DataStream<Object> copies = Stages.chain(
                settings,
                "tile-split",
                admitted,
                TilePoint.parcels(type),
                new TileSplitOperator<>(settings.fields(), type, new TileChoice(tiling, fromSavepoint)));
        cluster = Stages.add(
                settings,
                "tile-cluster",
                copies,
                (TilePoint<T> point) -> point.tile(),
                TileResult.parcels(type),
                operator);
        merge = Stages.add(
                settings,
                "tile-merge",
                cluster.getSideOutput(TileEdges.TAG),
                (TileEdges edges) -> Stages.keyIn(edges.tile()),
                TileResult.parcels(type),
                merger);
        relabel = Stages.add(
                settings,
                "tile-relabel",
                Stages.union(cluster, merge),
                (TileResult<T> result) -> result.tile(),
                Outputs.assignments(type),
                relabeller);
    }
}
