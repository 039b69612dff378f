package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.jobs.report.InputStats;
import io.github.flinkdbscan.jobs.report.InputStatsState;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Counts the records on their way into a sink. It runs in the sink's task, so a checkpoint's count is of what that checkpoint commits. */
final class CountWritten<T> extends RichMapFunction<T, T> implements CheckpointedFunction, CheckpointListener {
    private static final long serialVersionUID = 1L;

    private final String uid;
    private final InputStats.Written output;
    private transient InputStatsState state;

    private CountWritten(String uid, InputStats.Written output) {
        this.uid = uid;
        this.output = output;
    }

    /** The same stream, for the sink of this uid. */
    static <T> DataStream<T> before(String sink, InputStats.Written output, DataStream<T> stream) {
        String uid = "count-" + sink;
        return stream.map(new CountWritten<T>(uid, output), stream.getType())
                .uid(uid)
                .name(uid);
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        state = new InputStatsState(getRuntimeContext(), uid, context);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        state.save(context.getCheckpointId());
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) {
        state.onCheckpointComplete(checkpointId);
    }

    @Override
    public T map(T record) {
        state.stats().addWritten(output);
        return record;
    }
}
