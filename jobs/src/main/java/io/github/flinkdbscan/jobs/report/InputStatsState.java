package io.github.flinkdbscan.jobs.report;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.flink.api.common.accumulators.Accumulator;
import org.apache.flink.api.common.accumulators.SimpleAccumulator;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.runtime.state.FunctionInitializationContext;

/** Shows a subtask's {@link InputStats} to the command, as an accumulator, and keeps its counts in checkpoints. */
public final class InputStatsState {
    /** The end of the names of the accumulators that have a subtask's checkpointed counts as a list. */
    static final String COUNTS = "-counts";

    private final InputStats stats;
    private final ListState<long[]> state;
    private final Counts counts = new Counts();

    /** By their ids, the counts at checkpoints that have yet to complete. */
    private final NavigableMap<Long, long[]> pending = new TreeMap<>();

    public InputStatsState(RuntimeContext runtime, String name, FunctionInitializationContext context)
            throws Exception {
        stats = register(runtime, name);
        state = context.getOperatorStateStore()
                .getListState(
                        new ListStateDescriptor<>("tally", PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO));
        state.get().forEach(stats::add);
        if (context.isRestored()) {
            stats.noteRestored();
        }
        runtime.addAccumulator("dbscan-" + name + COUNTS, counts);
        showCheckpointed(stats.counts());
    }

    /** Stats that start anew at each restore. */
    public static InputStats register(RuntimeContext runtime, String name) {
        InputStats stats = new InputStats();
        runtime.addAccumulator("dbscan-" + name, new Shown(stats));
        return stats;
    }

    public InputStats stats() {
        return stats;
    }

    public void save(long checkpointId) throws Exception {
        state.update(List.of(stats.counts()));
        pending.put(checkpointId, stats.counts());
    }

    public void onCheckpointComplete(long checkpointId) {
        Optional.ofNullable(pending.get(checkpointId)).ifPresent(this::showCheckpointed);
        pending.headMap(checkpointId, true).clear();
    }

    private void showCheckpointed(long[] values) {
        stats.setCheckpointed(values);
        counts.text = Arrays.toString(values);
    }

    /** Of a single subtask Flink gives the accumulators only as text, which is how {@link FinishedTasks} needs these. */
    private static final class Counts implements SimpleAccumulator<String> {
        private static final long serialVersionUID = 1L;

        volatile String text = "[]";

        @Override
        public void add(String value) {
            text = value;
        }

        @Override
        public String getLocalValue() {
            return text;
        }

        @Override
        public void resetLocal() {
            text = "[]";
        }

        /** Only each subtask's own is of use. */
        @Override
        public void merge(Accumulator<String, String> other) {
            text = "(by subtask)";
        }

        @Override
        public Accumulator<String, String> clone() {
            Counts copy = new Counts();
            copy.text = text;
            return copy;
        }
    }

    private record Shown(InputStats stats) implements Accumulator<InputStats, InputStats> {
        @Override
        public void add(InputStats value) {
            stats.add(value);
        }

        @Override
        public InputStats getLocalValue() {
            return stats;
        }

        @Override
        public void resetLocal() {
            throw new UnsupportedOperationException("the stats are never reset");
        }

        @Override
        public void merge(Accumulator<InputStats, InputStats> other) {
            add(other.getLocalValue());
        }

        @Override
        public Accumulator<InputStats, InputStats> clone() {
            Shown copy = new Shown(new InputStats());
            copy.add(stats);
            return copy;
        }
    }
}
