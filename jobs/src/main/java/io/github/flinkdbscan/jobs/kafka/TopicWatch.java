package io.github.flinkdbscan.jobs.kafka;

import io.github.flinkdbscan.jobs.decode.Decoder;
import io.github.flinkdbscan.jobs.decode.Decoding;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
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
    private static final int TAIL_OFFSETS = 32;

    /** Where a reader is in a partition, and when it last had a usable record from it. */
    record Position(long nextOffset, long usedAtNanos) {}

    /**
     * One look at the topic.
     *
     * @param idle the reader's partitions that are silent and have nothing past these offsets
     * @param head the newest time on the topic, as of the look before. A burst that reaches the partitions a moment
     *     apart then can't carry an idle one past its own share of it
     * @param quietAt when the whole topic was found to have been silent for the idle time, or {@code NEVER}
     * @param settled whether the brokers have been answering for the idle time
     * @param sawRecords whether the topic has ever held a record, though none may be usable near its end
     */
    record Finding(Map<TopicPartition, Long> idle, Progress head, long quietAt, boolean settled, boolean sawRecords) {
        static final Finding NOTHING = new Finding(Map.of(), Progress.NONE, TimeRules.NEVER, false, false);

        /** For an idle partition: the head's, and on a quiet topic as far into the newest window as the clock allows. */
        long watermark(TimeRules rules, long newest) {
            long flushed = newest == TimeRules.NEVER
                    ? newest
                    : Math.min(rules.windowEnd(newest) - 1, rules.watermark(quietAt));
            return Math.max(rules.watermark(head.time()), flushed);
        }

        /** Whether the topic is quiet and that watermark leaves no window open. */
        boolean isDrained(TimeRules rules, long newest) {
            return quietAt != TimeRules.NEVER
                    && (newest == TimeRules.NEVER
                            ? sawRecords
                            : watermark(rules, newest) >= rules.windowEnd(newest) - 1);
        }
    }

    private final KafkaAccess access;
    private final String topic;
    private final TimeRules rules;
    private final Decoder decoder;
    private final Thread thread = new Thread(this::run, "topic watch");
    private final Map<TopicPartition, Position> ends = new HashMap<>();
    private final Map<TopicPartition, Long> sampledTo = new HashMap<>();
    private final Map<TopicPartition, List<Long>> knownEmpty = new HashMap<>();
    private Progress head = Progress.NONE;
    private long watchedSince = System.nanoTime();
    private volatile @Nullable Map<TopicPartition, Position> positions;
    private volatile Finding finding = Finding.NOTHING;
    private volatile boolean closed;

    TopicWatch(KafkaAccess access, String topic, TimeRules rules, Decoding decoding) {
        this.access = access;
        this.topic = topic;
        this.rules = rules;
        decoder = new Decoder(decoding);
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Tells where the reader is, and returns the latest finding. */
    Finding exchange(Map<TopicPartition, Position> current) {
        positions = current;
        return finding;
    }

    private void run() {
        while (!closed) {
            try (KafkaConsumer<byte[], byte[]> consumer = access.openViewer()) {
                while (pause()) {
                    finding = look(consumer, positions);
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

    private Finding look(KafkaConsumer<byte[], byte[]> consumer, @Nullable Map<TopicPartition, Position> own) {
        long wallClock = System.currentTimeMillis();
        List<TopicPartition> partitions = consumer.partitionsFor(topic, PartitionReads.TIMEOUT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        Map<TopicPartition, Long> latest = consumer.endOffsets(partitions, PartitionReads.TIMEOUT);
        long now = System.nanoTime();
        // A slow answer is an outage that ended just before the timeout.
        if (System.currentTimeMillis() - wallClock > SLOW_ANSWER_MILLIS) {
            watchedSince = now;
        }
        latest.forEach((partition, end) ->
                ends.merge(partition, new Position(end, now), (old, seen) -> old.nextOffset() == end ? old : seen));
        if (own == null || latest.isEmpty() || !isOld(watchedSince, now)) {
            return Finding.NOTHING;
        }
        Map<TopicPartition, Long> idle = new HashMap<>();
        own.forEach((partition, position) -> {
            Position end = ends.get(partition);
            if (end != null
                    && (isOld(end.usedAtNanos(), now) || isOld(position.usedAtNanos(), now))
                    && isReadToEnd(consumer, partition, position.nextOffset(), end.nextOffset())) {
                idle.put(partition, position.nextOffset());
            }
        });
        boolean quiet = ends.values().stream().allMatch(end -> isOld(end.usedAtNanos(), now));
        Progress before = head;
        if (!idle.isEmpty() || own.isEmpty()) {
            advanceHead(consumer, latest);
        }
        return new Finding(
                idle,
                quiet ? head : before,
                quiet ? wallClock : TimeRules.NEVER,
                true,
                latest.values().stream().anyMatch(end -> end > 0));
    }

    /** Remembers a stretch that holds no record, so that a quiet topic is not read again at every look. */
    private boolean isReadToEnd(KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long from, long end) {
        List<Long> stretch = List.of(from, end);
        if (!stretch.equals(knownEmpty.get(partition)) && PartitionReads.isEmpty(consumer, partition, from, end)) {
            knownEmpty.put(partition, stretch);
        }
        return stretch.equals(knownEmpty.get(partition));
    }

    private void advanceHead(KafkaConsumer<byte[], byte[]> consumer, Map<TopicPartition, Long> latest) {
        Map<TopicPartition, Long> grown = new HashMap<>(latest);
        grown.entrySet().removeIf(end -> end.getValue().equals(sampledTo.get(end.getKey())));
        for (ConsumerRecord<byte[], byte[]> record : grown.isEmpty()
                ? List.<ConsumerRecord<byte[], byte[]>>of()
                : PartitionReads.tails(consumer, grown, TAIL_OFFSETS)) {
            Reading reading = decoder.decode(record.value(), record.key(), record.timestamp(), new Origin(0, 0, 0))
                    .reading();
            if (reading != null && reading.millis() - TimeRules.sentAt(record) <= rules.ahead()) {
                head = head.with(reading.millis(), TimeRules.sentAt(record));
            }
        }
        sampledTo.putAll(grown);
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
