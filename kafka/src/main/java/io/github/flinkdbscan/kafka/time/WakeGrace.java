package io.github.flinkdbscan.kafka.time;

import java.util.HashMap;
import java.util.Map;

/**
 * Gives partitions one idle timeout to come back when the topic's time moves again after standing still. Producers that
 * were cut off together reconnect one after another, and the first one's backlog must not close the windows of the rest.
 */
final class WakeGrace {
    private final long idle;
    private final Map<Integer, Long> until = new HashMap<>();
    private Progress head = Progress.NONE;
    private long movedAt;
    private boolean wasQuiet;

    WakeGrace(TimeRules rules) {
        idle = rules.idle();
    }

    /**
     * After a quiet topic every partition gets it. After a shorter stop only those do that fell silent with the rest, or a
     * feed of a few records a minute would never get past its empty partitions.
     */
    void observe(ReaderPositions reader, boolean quiet, long now) {
        if (!reader.all().head().equals(head)) {
            boolean stoodStill = !head.equals(Progress.NONE) && now - movedAt >= idle / 2;
            reader.partitions().forEach((partition, position) -> {
                if (wasQuiet || (stoodStill && position.since() >= movedAt - idle / 2)) {
                    until.put(partition, now + idle);
                }
            });
            head = reader.all().head();
            movedAt = now;
            wasQuiet = false;
        }
        wasQuiet |= quiet;
    }

    boolean covers(int partition, long now) {
        return now < until.getOrDefault(partition, Long.MIN_VALUE);
    }
}
