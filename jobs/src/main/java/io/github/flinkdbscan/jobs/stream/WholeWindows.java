package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.kafka.source.InputGaps;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.util.Optional;
import org.apache.flink.api.common.functions.RichFilterFunction;
import org.apache.flink.api.java.functions.KeySelector;
import org.jspecify.annotations.Nullable;

/** Leaves out the results of the sliding windows that reach back before the job's start, or on past its --until. */
final class WholeWindows<T> extends RichFilterFunction<T> {
    private static final long serialVersionUID = 1L;
    private static final int TRIES = 100;
    private static final long PAUSE_MILLIS = 100;

    private final TimeRules range;
    private final KeySelector<T, Long> windowStart;

    /** Only the source knows this, since it may come from the source's saved state. Null until the first result. */
    private transient @Nullable Long wholeFrom;

    WholeWindows(TimeRules range, KeySelector<T, Long> windowStart) {
        this.range = range.with(TimeChoice.OPEN);
        this.windowStart = windowStart;
    }

    @Override
    public boolean filter(T result) throws Exception {
        if (wholeFrom == null) {
            wholeFrom = askSource();
        }
        long start = windowStart.getKey(result);
        return range.holdsWhole(start) && start >= wholeFrom;
    }

    /** After a restore, results that were in flight can come before the source has started. A source that has finished never does. */
    private long askSource() throws InterruptedException {
        for (int triesLeft = TRIES; ; triesLeft--) {
            Optional<Long> told = InputGaps.wholeFrom(getRuntimeContext());
            if (told.isPresent() || triesLeft == 0) {
                return told.orElse(TimeRules.NEVER);
            }
            Thread.sleep(PAUSE_MILLIS);
        }
    }
}
