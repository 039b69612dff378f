package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.settings.Tiling;
import org.apache.flink.api.common.functions.AbstractRichFunction;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;

/** Remembers which tiles and keys a job has. Those of open windows must stay as they are, so the first run decides. */
final class TileChoice extends AbstractRichFunction implements CheckpointedFunction {
    private static final long serialVersionUID = 1L;
    private static final String GROUPS = "key groups";

    private final Tiling asked;
    private final boolean fromSavepoint;

    transient Tiling tiling;
    transient TileKeys keys;

    /** Flink tells a task that it is restored only if the task had state, and unchained this one had none. */
    TileChoice(Tiling asked, boolean fromSavepoint) {
        this.asked = asked;
        this.fromSavepoint = fromSavepoint;
    }

    /** A run of format 1 left no word. */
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
}
