package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.Total;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.flink.api.common.accumulators.Accumulator;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.accumulators.LongMaximum;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;
import org.apache.flink.runtime.state.StateInitializationContext;

/** One subtask's share of the {@link Total}s, kept in its checkpoints and shown as accumulators. */
public final class SubtaskTotals {
    private static final List<Total> ALL = List.of(Total.values());

    private final ListState<long[]> state;
    private final Shown live;
    private final Shown checkpointed;

    /** By their ids, the values at checkpoints that have yet to complete. */
    private final NavigableMap<Long, long[]> pending = new TreeMap<>();

    public SubtaskTotals(StateInitializationContext context, RuntimeContext runtime) throws Exception {
        state = context.getOperatorStateStore()
                .getListState(new ListStateDescriptor<>("totals", LongPrimitiveArraySerializer.INSTANCE));
        live = new Shown(runtime, Total::accumulator);
        checkpointed = new Shown(runtime, Total::checkpointedAccumulator);
        for (long[] saved : state.get()) {
            for (int at = 0; at < saved.length; at++) {
                live.add(at, saved[at]);
                checkpointed.add(at, saved[at]);
            }
        }
    }

    public void add(Total total, long value) {
        live.add(ALL.indexOf(total), value);
    }

    void save(long checkpointId) throws Exception {
        long[] values = live.values.clone();
        state.update(List.of(values));
        pending.put(checkpointId, values);
    }

    void onCheckpointComplete(long checkpointId) {
        long[] values = pending.get(checkpointId);
        for (int at = 0; values != null && at < values.length; at++) {
            checkpointed.add(at, values[at] - (ALL.get(at).isMaximum() ? 0 : checkpointed.values[at]));
        }
        pending.headMap(checkpointId, true).clear();
    }

    /** This subtask's values, and the accumulators that it shares with the other operators of its task. */
    private static final class Shown {
        final long[] values =
                ALL.stream().mapToLong(total -> total.in(Map.of())).toArray();
        private final List<Accumulator<Long, Long>> accumulators = new ArrayList<>();

        Shown(RuntimeContext runtime, Function<Total, String> names) {
            for (Total total : ALL) {
                if (runtime.getAccumulator(names.apply(total)) == null) {
                    runtime.addAccumulator(
                            names.apply(total), total.isMaximum() ? new LongMaximum() : new LongCounter());
                }
                accumulators.add(runtime.getAccumulator(names.apply(total)));
            }
        }

        void add(int at, long value) {
            values[at] = ALL.get(at).isMaximum() ? Math.max(values[at], value) : values[at] + value;
            accumulators.get(at).add(value);
        }
    }
}
