package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.kafka.source.InputGaps;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.kafka.time.TimeRules;
import org.apache.flink.api.common.functions.RichFilterFunction;
import org.apache.flink.api.java.functions.KeySelector;
import org.jspecify.annotations.Nullable;

/** Leaves out the results of the sliding windows that reach back before the job's start, or on past its --until. */
final class WholeWindows<T> extends RichFilterFunction<T> {
    private static final long serialVersionUID = 1L;

    private final TimeRules range;
    private final KeySelector<T, Long> windowStart;

    /** Only the source knows this, since it may come from the source's saved state. Null until the source has told it. */
    private transient @Nullable Long wholeFrom;

    private transient @Nullable Long askedFor;

    WholeWindows(TimeRules range, KeySelector<T, Long> windowStart) {
        this.range = range.with(TimeChoice.OPEN);
        this.windowStart = windowStart;
    }

    @Override
    public boolean filter(T result) throws Exception {
        Long start = windowStart.getKey(result);
        if (wholeFrom == null && !start.equals(askedFor)) {
            askedFor = start;
            wholeFrom = InputGaps.wholeFrom(getRuntimeContext()).orElse(null);
        }
        return range.holdsWhole(start) && (wholeFrom == null || start >= wholeFrom);
    }
}
