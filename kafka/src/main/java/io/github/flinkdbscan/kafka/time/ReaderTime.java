package io.github.flinkdbscan.kafka.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The event time of one reader's partitions. At each tick it decides their watermarks, and which of them must wait. */
public final class ReaderTime {
    /** Carries out the decisions of a tick. */
    public interface Actions {
        void emitWatermark(int partition, long watermark);

        /** For a reader that has no partition, but may be given one. */
        void emitWatermark(long watermark);

        /** For a reader that has no partition, and will get none. */
        void markIdle();

        void pauseOrResume(List<Integer> toPause, List<Integer> toResume);
    }

    private final TimeRules rules;
    private final boolean findsNewPartitions;
    private final Map<Integer, PartitionTime<?>> partitions = new TreeMap<>();
    private final Set<Integer> paused = new HashSet<>();
    private ReaderProgress own = ReaderProgress.UNKNOWN;
    private ReaderProgress all = ReaderProgress.UNKNOWN;
    private boolean allPartitionsHaveReaders;
    private boolean markedIdle;

    public ReaderTime(TimeRules rules, boolean findsNewPartitions) {
        this.rules = rules;
        this.findsNewPartitions = findsNewPartitions;
    }

    /** Starts on a partition. {@code stopOffset} is {@link Long#MAX_VALUE} if it has none. */
    public <R> PartitionTime<R> add(
            int partition,
            long offset,
            long stopOffset,
            Progress progress,
            long now,
            PartitionTime.Positions<R> positions) {
        PartitionTime<R> time = new PartitionTime<>(rules, offset, stopOffset, progress, now, positions);
        partitions.put(partition, time);
        return time;
    }

    /** For a partition that has reached its stop offset. */
    public void remove(int partition) {
        partitions.remove(partition);
    }

    /** Takes the latest that is known from the brokers and of the other readers. */
    public void tick(TopicProbeResult probe, ReaderProgress others, long now, Actions actions) {
        Progress head = all.head();
        for (PartitionTime<?> time : partitions.values()) {
            head = head.max(time.progress());
        }
        // A partition that no reader has been given yet may hold records of any open window.
        allPartitionsHaveReaders =
                !findsNewPartitions || (probe.partitions() > 0 && all.partitions() >= probe.partitions());
        own = new ReaderProgress(Long.MAX_VALUE, head, 0, true);
        for (Map.Entry<Integer, PartitionTime<?>> partition : partitions.entrySet()) {
            PartitionTime<?> time = partition.getValue();
            time.review(probe.idle().get(partition.getKey()), head, now);
            if (allPartitionsHaveReaders && time.advance(probe.quietAt())) {
                actions.emitWatermark(partition.getKey(), time.watermark());
            }
            own = own.and(time.asReaderProgress());
        }
        all = own.and(others);
        holdBack(allPartitionsHaveReaders ? all.floor() : TimeRules.NEVER, actions);
        if (partitions.isEmpty()) {
            stepAside(probe, actions);
        }
    }

    private void holdBack(long floor, Actions actions) {
        List<Integer> toPause = new ArrayList<>();
        List<Integer> toResume = new ArrayList<>();
        partitions.forEach((partition, time) -> {
            boolean waits = time.mustWaitFor(floor);
            if (waits ? paused.add(partition) : paused.remove(partition)) {
                (waits ? toPause : toResume).add(partition);
            }
        });
        if (!toPause.isEmpty() || !toResume.isEmpty()) {
            actions.pauseOrResume(toPause, toResume);
        }
    }

    /** Keeps a reader without partitions from holding the windows open. */
    private void stepAside(TopicProbeResult probe, Actions actions) {
        if (findsNewPartitions) {
            // It follows the others and is not marked idle, because it may be given the next partition that is added.
            if (allPartitionsHaveReaders && all.floor() != Long.MAX_VALUE) {
                actions.emitWatermark(all.floor());
            }
        } else if (probe.settled() && !markedIdle) {
            // Only once the probe has run for a while, by when any partition that is due to this reader has come.
            actions.markIdle();
            markedIdle = true;
        }
    }

    /** For the other readers, as of the last tick. */
    public ReaderProgress progress() {
        return own;
    }

    /** For the {@link IdlenessDetector}. While some partition has no reader, the topic is not quiet. */
    public ReaderPositions positions() {
        Map<Integer, ReaderPositions.Position> positions = new HashMap<>();
        partitions.forEach((partition, time) -> positions.put(partition, time.position()));
        return new ReaderPositions(positions, allPartitionsHaveReaders ? all : all.and(ReaderProgress.UNKNOWN));
    }

    /** The offsets that are still to be read. */
    public long unread(TopicProbeResult probe) {
        return partitions.entrySet().stream()
                .mapToLong(partition ->
                        partition.getValue().unreadBefore(probe.ends().getOrDefault(partition.getKey(), 0L)))
                .sum();
    }

    /** Whether no partition of this reader can bring anything more for the windows that the job wants. */
    public boolean isPastRange() {
        return partitions.values().stream().allMatch(PartitionTime::isPastRange);
    }
}
