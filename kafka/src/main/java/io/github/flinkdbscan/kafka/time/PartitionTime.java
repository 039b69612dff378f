package io.github.flinkdbscan.kafka.time;

import org.jspecify.annotations.Nullable;

/**
 * One partition's event time. It judges a record by the records before it in its own partition, and by no clock or
 * other partition, so the verdict is the same live, in a backfill and after a failure.
 */
public final class PartitionTime {
    /** What becomes of a position. */
    public enum Verdict {
        /** It goes on to its window, which may yet turn out to have closed. */
        ACCEPTED,
        /** Its time is too far after it was sent. */
        FUTURE,
        /** Its own partition had passed the end of its window by the delay. */
        LATE,
        /** Its window is not among those that the job wants. */
        OUTSIDE_RANGE
    }

    private final TimeRules rules;
    private final StragglerDetector pace;
    private final SplitAlignment alignment;
    private final long stopOffset;
    private Progress progress;
    private long nextOffset;
    private long accepted;

    // Of the message that is being read.
    private long reached;
    private long sentAt;

    /** Whether a record for an open window has come since the last tick. */
    private boolean usable;

    /** The offset after the last record that showed the partition to be keeping up. Others must not hold windows open. */
    private long keptUpTo = Long.MIN_VALUE;

    private long watermark = TimeRules.NEVER;
    private long closedTo = TimeRules.NEVER;
    private TopicProbeResult.@Nullable Idle idle;
    private boolean pastRange;

    PartitionTime(TimeRules rules, long offset, long stopOffset, Progress progress, long now) {
        this.rules = rules;
        this.stopOffset = stopOffset;
        this.progress = progress;
        nextOffset = offset;
        pace = new StragglerDetector(rules, now);
        alignment = new SplitAlignment(rules);
    }

    /** All the positions of a message are judged by the time before it, so that none makes another late. */
    public void beginMessage(long kafkaTimestamp, long wallClock) {
        reached = progress.time();
        sentAt = TimeRules.sentAt(kafkaTimestamp, wallClock);
    }

    /** Takes the time of one position of the message. */
    public Verdict judge(long time) {
        if (time - sentAt > rules.ahead()) {
            return Verdict.FUTURE;
        }
        long lastMillisecond = rules.windowEnd(time) - 1;
        boolean late = lastMillisecond <= rules.watermark(reached);
        usable |= !late && lastMillisecond > watermark;
        progress = progress.with(time, sentAt);
        if (time < rules.from() || time >= rules.until()) {
            return Verdict.OUTSIDE_RANGE;
        }
        accepted += late ? 0 : 1;
        return late ? Verdict.LATE : Verdict.ACCEPTED;
    }

    /** The least delay under which a position of the message would have found its window open; 0 if it did. */
    public long delayNeededBy(long time) {
        long lastMillisecond = rules.windowEnd(time) - 1;
        long closed = Math.max(rules.watermark(reached), closedTo);
        return lastMillisecond <= closed ? rules.delay() + closed - lastMillisecond + 1 : 0;
    }

    /** The partition's time before the message. */
    public long reached() {
        return reached;
    }

    /** Everything up to this offset has been read, or is lost. */
    public void readThrough(long offset) {
        nextOffset = offset + 1;
    }

    /** For a checkpoint, so that the same records are late after a restore. */
    public Progress progress() {
        return progress;
    }

    /** For a checkpoint. It is past any transaction markers at the end, whose deletion would otherwise look like a loss. */
    public long resumeOffset() {
        return idle != null && idle.from() == nextOffset ? Math.max(nextOffset, idle.emptyTo()) : nextOffset;
    }

    /** Weighs what has come since the last tick against the topic's head, and takes in whether the probe found it idle. */
    void review(TopicProbeResult.@Nullable Idle found, Progress head, long now) {
        if (usable && pace.keepsUp(progress.time(), head.time(), now)) {
            keptUpTo = nextOffset;
        }
        usable = false;
        // A result may be half a second old, and holds only while nothing that counts has come since.
        idle = found != null && keptUpTo <= found.from() ? found : null;
    }

    /**
     * Moves the watermark, and returns whether it rose. An idle partition follows the topic's head, but is never marked
     * idle: Flink would go on without it, and a burst to all partitions would then make late what reaches this one a
     * moment after the others.
     */
    boolean advance(long quietAt) {
        long before = watermark;
        long own = rules.watermark(progress.time());
        watermark = Math.max(watermark, idle == null ? own : Math.max(own, idle.watermark()));
        pastRange = own >= rules.until() - 1
                || (idle != null && Math.max(watermark, rules.watermark(quietAt)) >= rules.until() - 1);
        return watermark > before;
    }

    /** Whether to stop reading for now, given the lowest watermark on the topic. */
    boolean mustWaitFor(long floor) {
        closedTo = Math.min(watermark, floor);
        return alignment.isTooFar(Math.max(watermark, rules.watermark(progress.time())), accepted, floor);
    }

    long watermark() {
        return watermark;
    }

    ReaderProgress asReaderProgress() {
        return new ReaderProgress(watermark, progress, 1, idle != null);
    }

    ReaderPositions.Position position() {
        return new ReaderPositions.Position(nextOffset, pace.keptUpAt());
    }

    long unreadBefore(long end) {
        return Math.max(0, Math.min(stopOffset, end) - resumeOffset());
    }

    /** Whether the partition can bring nothing more for the windows that the job wants. */
    boolean isPastRange() {
        return pastRange;
    }
}
