package io.github.flinkdbscan.kafka.time;

import java.util.Map;

/**
 * What one question to the brokers showed about a reader's partitions.
 *
 * @param partitions how many the topic has; 0 before the brokers have told
 * @param ends where the reader's own partitions end
 * @param idle those of them that have long brought nothing that counts, and were read to their end
 * @param quietAt the wall clock if every partition of the topic was idle, and {@link TimeRules#NEVER} otherwise
 * @param settled whether the brokers have been answering for the idle timeout
 */
public record TopicProbeResult(
        int partitions, Map<Integer, Long> ends, Map<Integer, Idle> idle, long quietAt, boolean settled) {
    /** Before the first answer. */
    public static final TopicProbeResult NOTHING = new TopicProbeResult(0, Map.of(), Map.of(), TimeRules.NEVER, false);

    /**
     * A partition that is idle.
     *
     * @param from the offset at which the reader was
     * @param emptyTo there is no record between that and this
     * @param watermark how far it may follow the others
     */
    public record Idle(long from, long emptyTo, long watermark) {}
}
