package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.util.Collector;

/** Sends each record to the tile that owns it, and its bare position to the halos that need it. */
final class TileSplit<T> extends RichFlatMapFunction<T, TilePoint<T>> implements CheckpointedFunction {
    private static final long serialVersionUID = 1L;

    private static final String GROUPS = "key groups";

    private final RecordFields<T> fields;
    private final Tiling asked;
    private final boolean fromSavepoint;

    private transient Tiling tiling;
    private transient TileKeys keys;
    private transient Counter owned;
    private transient Counter halo;

    /** Flink tells a task that it is restored only if the task had state, and unchained this one had none. */
    TileSplit(RecordFields<T> fields, Tiling asked, boolean fromSavepoint) {
        this.fromSavepoint = fromSavepoint;
        this.fields = fields;
        this.asked = asked;
    }

    /** The tiles of open windows must stay as they are, so the first run decides. One of format 1 left no word. */
    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        BroadcastState<String, Integer> state = context.getOperatorStateStore()
                .getBroadcastState(new MapStateDescriptor<>("tile-keys", Types.STRING, Types.INT));
        if (!state.contains(GROUPS)) {
            state.put(
                    GROUPS,
                    context.isRestored() || fromSavepoint
                            ? TileKeys.HASHED
                            : getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks());
        }
        tiling = state.get(GROUPS) == TileKeys.HASHED ? asked.former() : asked;
        keys = new TileKeys(state.get(GROUPS));
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) {}

    @Override
    public void open(OpenContext context) {
        MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup("dbscan");
        owned = metrics.counter("ownedPoints");
        halo = metrics.counter("haloPoints");
        metrics.gauge("haloOverhead", () -> (double) halo.getCount() / Math.max(1, owned.getCount()));
    }

    @Override
    public void flatMap(T record, Collector<TilePoint<T>> out) {
        double[] position = fields.measured(record);
        String key = fields.keyOf(record);
        Tiling own = tiling.forKey(fields.spec(), key);
        List<Tiling.Tile> tiles = own.needing(position);
        List<Tiling.Tile> neighbouring = tiles.size() == 1 ? tiles : own.neighbouring(position);
        for (Tiling.Tile tile : tiles) {
            boolean edge = neighbouring.size() > 1 && neighbouring.contains(tile);
            boolean owns = tile.equals(tiles.get(0));
            out.collect(new TilePoint<>(
                    keys.of(key, own, tile),
                    owns ? TilePoint.IN_RECORD : position,
                    fields.weightOf(record),
                    edge,
                    owns ? record : null));
        }
        owned.inc();
        halo.inc(tiles.size() - 1);
    }
}
