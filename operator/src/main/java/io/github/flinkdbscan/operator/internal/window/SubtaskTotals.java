package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.Total;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
    private static final Total[] ALL = Total.values();

    private final ListState<long[]> state;
    private final long[] values =
            Arrays.stream(ALL).mapToLong(total -> total.in(Map.of())).toArray();
    private final List<Accumulator<Long, Long>> accumulators = new ArrayList<>();

    public SubtaskTotals(StateInitializationContext context, RuntimeContext runtime) throws Exception {
        state = context.getOperatorStateStore()
                .getListState(new ListStateDescriptor<>("totals", LongPrimitiveArraySerializer.INSTANCE));
        for (Total total : ALL) {
            // The operators of one task share their accumulators.
            if (runtime.getAccumulator(total.accumulator()) == null) {
                runtime.addAccumulator(total.accumulator(), total.isMaximum() ? new LongMaximum() : new LongCounter());
            }
            accumulators.add(runtime.getAccumulator(total.accumulator()));
        }
        for (long[] saved : state.get()) {
            for (int i = 0; i < saved.length; i++) {
                add(ALL[i], saved[i]);
            }
        }
    }

    public void add(Total total, long value) {
        int at = Arrays.asList(ALL).indexOf(total);
        values[at] = total.isMaximum() ? Math.max(values[at], value) : values[at] + value;
        accumulators.get(at).add(value);
    }

    public void save() throws Exception {
        state.update(List.of(values.clone()));
    }
}
