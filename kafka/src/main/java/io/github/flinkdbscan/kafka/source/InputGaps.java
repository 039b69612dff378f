package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.compat.JobWideMap;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.functions.RuntimeContext;

/**
 * The spans of event time in which a job has not seen all of its input. The source tells them before its watermark reaches them, so a
 * later stage that asks about a closed window gets the whole answer.
 */
public final class InputGaps {
    private static final JobWideMap WHOLE_FROM = new JobWideMap("dbscan-whole-from");
    private static final JobWideMap LOST = new JobWideMap("dbscan-lost");

    private InputGaps() {}

    static void tellWholeFrom(RuntimeContext runtime, long start) {
        WHOLE_FROM.add(runtime, Map.of(start, start));
    }

    /** Where the first window starts that the job sees whole. Empty until the source has started. */
    public static Optional<Long> wholeFrom(RuntimeContext runtime) {
        return WHOLE_FROM.add(runtime, Map.of()).keySet().stream().max(Long::compare);
    }

    /** Adds spans in which records were lost, each as its first and last millisecond, and returns all that are known. */
    public static Map<Long, Long> lost(RuntimeContext runtime, Map<Long, Long> more) {
        return LOST.add(runtime, more);
    }
}
