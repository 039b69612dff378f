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
    public final SingleOutputStreamOperator<TileResult<T>> cluster;
    public final SingleOutputStreamOperator<TileResult<T>> merge;
    public final SingleOutputStreamOperator<Assignment<T>> relabel;

    /** The operators of those three. */
    public final List<WindowedOperator<?, ?>> operators;

    public TileStages(Settings<T> settings, Tiling tiling, DataStream<T> admitted) {
        TypeInformation<T> type = admitted.getType();
        TileClusterOperator<T> operator = new TileClusterOperator<>(settings, type);
        TileMergeOperator<T> merger = new TileMergeOperator<>(settings);
        TileRelabelOperator<T> relabeller = new TileRelabelOperator<>(settings, type);
        operators = List.of(operator, merger, relabeller);
        boolean fromSavepoint = admitted.getExecutionEnvironment()
                .getConfiguration()
                .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
                .isPresent();
        DataStream<TilePoint<T>> copies = Stages.named(
                settings,
                "tile-split",
                admitted.flatMap(new TileSplit<>(settings.fields(), tiling, fromSavepoint), TilePoint.type(type)));
        cluster = Stages.add(settings, "tile-cluster", copies, TilePoint::tile, TileResult.type(type), operator);
        merge = Stages.add(
                settings,
                "tile-merge",
                cluster.getSideOutput(TileEdges.TAG),
                edges -> Stages.keyIn(edges.tile()),
                TileResult.type(type),
                merger);
        relabel = Stages.add(
                settings,
                "tile-relabel",
                Stages.union(cluster, merge),
                TileResult::tile,
                Outputs.assignments(type),
                relabeller);
    }
}
