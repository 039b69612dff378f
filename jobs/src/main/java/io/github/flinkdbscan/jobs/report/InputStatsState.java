package io.github.flinkdbscan.jobs.report;

import java.util.List;
import org.apache.flink.api.common.accumulators.Accumulator;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.runtime.state.FunctionInitializationContext;

/** Shows a subtask's {@link InputStats} to the command, as an accumulator, and keeps its counts in checkpoints. */
public final class InputStatsState {
    private final InputStats stats;
    private final ListState<long[]> state;

    public InputStatsState(RuntimeContext runtime, String name, FunctionInitializationContext context)
            throws Exception {
        stats = register(runtime, name);
        state = context.getOperatorStateStore()
                .getListState(
                        new ListStateDescriptor<>("tally", PrimitiveArrayTypeInfo.LONG_PRIMITIVE_ARRAY_TYPE_INFO));
        state.get().forEach(stats::add);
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

    public void save() throws Exception {
        state.update(List.of(stats.counts()));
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
