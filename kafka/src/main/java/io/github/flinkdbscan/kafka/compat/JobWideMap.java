package io.github.flinkdbscan.kafka.compat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;

/**
 * A map of numbers that the JobManager keeps for all the tasks of one job. Once a call has returned, every task sees what it added,
 * whichever way the records flow. It outlives the job's restarts, but is in no checkpoint.
 */
public record JobWideMap(String name) {
    /** Returns all the entries. Of two values for one key, the greater stays. */
    public Map<Long, Long> add(RuntimeContext runtime, Map<Long, Long> entries) {
        try {
            return ((StreamingRuntimeContext) runtime)
                    .getGlobalAggregateManager()
                    .updateGlobalAggregate(name, new HashMap<>(entries), new Union());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private record Union() implements AggregateFunction<Map<Long, Long>, Map<Long, Long>, Map<Long, Long>> {
        @Override
        public Map<Long, Long> createAccumulator() {
            return new HashMap<>();
        }

        @Override
        public Map<Long, Long> add(Map<Long, Long> entries, Map<Long, Long> all) {
            return merge(all, entries);
        }

        @Override
        public Map<Long, Long> getResult(Map<Long, Long> all) {
            return new HashMap<>(all);
        }

        @Override
        public Map<Long, Long> merge(Map<Long, Long> all, Map<Long, Long> entries) {
            entries.forEach((key, value) -> all.merge(key, value, Math::max));
            return all;
        }
    }
}
