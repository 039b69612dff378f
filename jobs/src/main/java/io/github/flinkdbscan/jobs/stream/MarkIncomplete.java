package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.kafka.source.InputGaps;
import io.github.flinkdbscan.operator.WindowTotals;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.datastream.DataStream;

/** Gives each window's totals with whether Kafka deleted records that may have been in that window before the job read them. */
final class MarkIncomplete extends RichMapFunction<WindowTotals, Tuple2<WindowTotals, Boolean>>
        implements CheckpointedFunction {
    private static final long serialVersionUID = 1L;

    /** The spans of {@link InputGaps#lost}. They are kept in checkpoints, since a window may close only after a restore. */
    private transient BroadcastState<Long, Long> saved;

    private transient Map<Long, Long> lost;

    /** The spans are up to date for the windows that end by this time. */
    private transient long knownTo;

    static DataStream<Tuple2<WindowTotals, Boolean>> in(DataStream<WindowTotals> totals) {
        return totals.map(
                        new MarkIncomplete(),
                        Types.<Tuple2<WindowTotals, Boolean>>TUPLE(totals.getType(), Types.BOOLEAN))
                .uid("mark-incomplete")
                .name("mark-incomplete");
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        saved = context.getOperatorStateStore()
                .getBroadcastState(new MapStateDescriptor<>("lost", Types.LONG, Types.LONG));
        lost = new HashMap<>();
        saved.entries().forEach(span -> lost.put(span.getKey(), span.getValue()));
        knownTo = Long.MIN_VALUE;
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        lost = InputGaps.lost(getRuntimeContext(), lost);
        saved.putAll(lost);
    }

    @Override
    public Tuple2<WindowTotals, Boolean> map(WindowTotals totals) {
        if (totals.windowEnd() > knownTo) {
            knownTo = totals.windowEnd();
            lost = InputGaps.lost(getRuntimeContext(), lost);
        }
        return Tuple2.of(
                totals,
                lost.entrySet().stream()
                        .anyMatch(
                                span -> span.getKey() < totals.windowEnd() && span.getValue() >= totals.windowStart()));
    }
}
