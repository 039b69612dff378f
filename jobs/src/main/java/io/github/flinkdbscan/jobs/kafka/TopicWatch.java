package io.github.flinkdbscan.jobs.kafka;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the brokers, on a thread of its own, whether a reader's silent partitions have truly been read to their end.
 * Flink's own idleness goes by silence alone, which an outage also brings.
 */
final class TopicWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);
    private static final long PERIOD_MILLIS = 500;
    private static final long SLOW_ANSWER_MILLIS = 2000;

    /** Where a reader is in a partition, and when it last had a usable record from it. */
    record Position(long nextOffset, long usedAtNanos) {}

    /**
     * One look at the topic.
     *
     * @param idle the reader's partitions that have long brought nothing usable, and were read to their end, with the offsets then
     * @param head the newest time on the topic, as of the look before. A burst that reaches the partitions a moment
     *     apart then can't carry an idle one past its own share of it
     * @param quietAt when the whole topic was found to have been silent for the idle time, or {@code NEVER}
     * @param settled whether the brokers have been answering for the idle time
     *
     */
    record Finding(Map<TopicPartition, Long> idle, Progress head, long quietAt, boolean settled) {
        static final Finding NOTHING = new Finding(Map.of(), Progress.NONE, TimeRules.NEVER, false);

        /** For an idle partition: the head's, and on a quiet topic as far into the newest window as the clock allows. */
        long watermark(TimeRules rules, long newest) {
            long flushed = newest == TimeRules.NEVER
                    ? newest
                    : Math.min(rules.windowEnd(newest) - 1, rules.watermark(quietAt));
            return Math.max(rules.watermark(head.time()), flushed);
        }
    }

    private final KafkaAccess access;
    private final String topic;
    private final TimeRules rules;
    private final TopicHead head;
    private final Thread thread = new Thread(this::run, "topic watch");
    private final Map<TopicPartition, Position> ends = new HashMap<>();

    private final Map<TopicPartition, List<Long>> knownEmpty = new HashMap<>();

    private long watchedSince = System.nanoTime();
    private volatile @Nullable Map<TopicPartition, Position> positions;
    private volatile Finding finding = Finding.NOTHING;
    private volatile boolean resumed;
    private volatile boolean closed;

    TopicWatch(KafkaAccess access, String topic, TimeRules rules, TopicHead head) {
        this.access = access;
        this.topic = topic;
        this.rules = rules;
        this.head = head;
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Tells that the reader was restored from a checkpoint. */
    void resumed() {
        resumed = true;
    }

    /** Tells where the reader is, and returns the latest finding. */
    Finding exchange(Map<TopicPartition, Position> current) {
        positions = current;
        return finding;
    }

    private void run() {
        while (!closed) {
            try (KafkaConsumer<byte[], byte[]> consumer = access.openViewer();
                    KafkaConsumer<byte[], byte[]> uncommitted = access.openUncommittedViewer()) {
                while (pause()) {
                    finding = look(consumer, uncommitted, positions);
                }
            } catch (RuntimeException e) {
                // Silence during an outage proves nothing, so it is counted anew afterwards.
                finding = Finding.NOTHING;
                if (pause()) {
                    watchedSince = System.nanoTime();
                    LOG.warn(
                            "Can't tell whether '{}' is quiet, so its windows stay open: {}",
                            topic,
                            access.withoutSecrets(String.valueOf(e.getMessage())));
                }
            }
        }
    }

    private Finding look(
            KafkaConsumer<byte[], byte[]> consumer,
            KafkaConsumer<byte[], byte[]> uncommitted,
            @Nullable Map<TopicPartition, Position> own) {
        long wallClock = System.currentTimeMillis();
        List<TopicPartition> partitions = consumer.partitionsFor(topic, PartitionReads.TIMEOUT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        Map<TopicPartition, Long> written = uncommitted.endOffsets(partitions, PartitionReads.TIMEOUT);
        Map<TopicPartition, Long> latest = consumer.endOffsets(partitions, PartitionReads.TIMEOUT);
        long now = System.nanoTime();
        // A slow answer is an outage that ended just before the timeout.
        if (System.currentTimeMillis() - wallClock > SLOW_ANSWER_MILLIS) {
            watchedSince = now;
        }
        Map<TopicPartition, Position> earlier = Map.copyOf(ends);
        latest.forEach((partition, end) -> {
            if (end < written.getOrDefault(partition, 0L)) {
                // Behind an open transaction there are records that no reader can see yet, so its end is unknown.
                ends.remove(partition);
            } else {
                ends.merge(partition, new Position(end, now), (old, seen) -> old.nextOffset() == end ? old : seen);
            }
        });
        if (own == null || latest.isEmpty() || !isOld(watchedSince, now)) {
            return Finding.NOTHING;
        }
        Map<TopicPartition, Long> idle = new HashMap<>();
        own.forEach((partition, position) -> {
            Position end = ends.get(partition);
            // A reader can reach the end of the look before even while rejects keep coming.
            Position due = earlier.get(partition);
            if (end != null
                    && due != null
                    && (isOld(end.usedAtNanos(), now) || isOld(position.usedAtNanos(), now))
                    && isReadToEnd(consumer, partition, position.nextOffset(), due.nextOffset())) {
                idle.put(partition, position.nextOffset());
            }
        });
        boolean quiet = ends.keySet().containsAll(partitions)
                && ends.values().stream().allMatch(end -> isOld(end.usedAtNanos(), now));
        Progress before = head.get();
        if (resumed) {
            head.forgetStart();
        }
        if (!idle.isEmpty()) {
            head.advance(consumer, latest, quiet);
        }
        return new Finding(idle, quiet ? head.get() : before, quiet ? wallClock : TimeRules.NEVER, true);
    }

    /** Remembers a stretch that holds no record, so that a quiet topic is not read again at every look. */
    private boolean isReadToEnd(KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long from, long end) {
        List<Long> stretch = List.of(from, end);
        if (!stretch.equals(knownEmpty.get(partition)) && PartitionReads.isEmpty(consumer, partition, from, end)) {
            knownEmpty.put(partition, stretch);
        }
        return stretch.equals(knownEmpty.get(partition));
    }

    private boolean isOld(long nanos, long now) {
        return TimeUnit.NANOSECONDS.toMillis(now - nanos) >= rules.idle();
    }

    private boolean pause() {
        try {
            Thread.sleep(closed ? 0 : PERIOD_MILLIS);
        } catch (InterruptedException e) {
            closed = true;
        }
        return !closed;
    }

    /** Waits a little, so that the thread does not outlive the job's class loader. */
    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(PartitionReads.TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
