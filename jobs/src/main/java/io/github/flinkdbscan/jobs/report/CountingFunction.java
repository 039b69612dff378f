package io.github.flinkdbscan.jobs.report;

import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;

/** Passes records on as they are, and counts them in {@link InputStats} that its checkpoints keep. */
public abstract class CountingFunction<T> extends RichMapFunction<T, T>
        implements CheckpointedFunction, CheckpointListener {
    private static final long serialVersionUID = 1L;

    private final String name;
    private transient InputStatsState state;

    /** The name is that of its accumulators, and must be the only one of its kind in a task. */
    protected CountingFunction(String name) {
        this.name = name;
    }

    protected abstract void count(T record, InputStats stats);

    @Override
    public final T map(T record) {
        count(record, state.stats());
        return record;
    }

    @Override
    public final void initializeState(FunctionInitializationContext context) throws Exception {
        state = new InputStatsState(getRuntimeContext(), name, context);
    }

    @Override
    public final void snapshotState(FunctionSnapshotContext context) throws Exception {
        state.save(context.getCheckpointId());
    }

    @Override
    public final void notifyCheckpointComplete(long checkpointId) {
        state.onCheckpointComplete(checkpointId);
    }
}
