package io.github.flinkdbscan.kafka.time;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One partition's event time. It judges a record by the other records of its own partition, and by no clock or other
 * partition, so the verdict is the same live, in a backfill and after a failure.
 *
 * @param <R> what is read from a message for one position
 */
public final class PartitionTime<R> {
    /** What becomes of a position. */
    public enum Verdict {
        /** It goes on to its window, which may yet turn out to have closed. */
        ACCEPTED,
        /** Its time is too far after it was sent. */
        FUTURE,
        /** Its time leaps far ahead, and the records after it carry on from before the leap. */
        STRAY,
        /** Its own partition had passed the end of its window by the delay. */
        LATE,
        /** Its window is not among those that the job wants. */
        OUTSIDE_RANGE,
        /** It could not be read, and so has no time. */
        UNTIMED
    }

    /** The reader's side. */
    public interface Positions<R> {
        /** {@link TimeRules#NEVER} if it has none. */
        long timeOf(R result);

        /** Called once for each result, in their order, though perhaps only after further messages. */
        void onVerdict(R result, Verdict verdict);

        /** The partition has gone idle on a leap that nothing bears out. It waits for further records. */
        void onUnconfirmedLeap(long offset);
    }

    private final TimeRules rules;
    private final StragglerDetector pace;
    private final SplitAlignment alignment;
    private final LeapFilter<R> leaps;
    private final Positions<R> positions;
    private final long stopOffset;
    private Progress progress;
    private long nextOffset;
    private long accepted;

    /** The partition's time before the message that is being judged. */
    private long reached;

    // For the advice on records whose window closed while the partition was silent.
    private long heardAt = TimeRules.NEVER;
    private long longestSilence;
    private long closedInSilence = TimeRules.NEVER;

    private long toldLeapAt = -1;

    /** Whether a record for an open window has come since the last tick. */
    private boolean usable;

    /** The offset after the last record that showed the partition to be keeping up. Others must not hold windows open. */
    private long keptUpTo = Long.MIN_VALUE;

    private long watermark = TimeRules.NEVER;
    private long closedTo = TimeRules.NEVER;
    private TopicProbeResult.@Nullable Idle idle;
    private boolean pastRange;

    PartitionTime(TimeRules rules, long offset, long stopOffset, Progress progress, long now, Positions<R> positions) {
        this.rules = rules;
        this.positions = positions;
        leaps = new LeapFilter<>(rules);
        this.stopOffset = stopOffset;
        this.progress = progress;
        nextOffset = offset;
        pace = new StragglerDetector(rules, now);
        alignment = new SplitAlignment(rules);
    }

    /** Takes what was read from one message. The list may be used again afterwards. */
    public void onMessage(long offset, long kafkaTimestamp, long wallClock, List<R> results) {
        long sentAt = TimeRules.sentAt(kafkaTimestamp, wallClock);
        boolean waits = leaps.oldest() != null;
        for (int index = 0; index < results.size(); index++) {
            long time = cappedTime(results.get(index), sentAt);
            if (time != TimeRules.NEVER) {
                noteHeard(wallClock);
                waits |= leaps.isLeap(time, progress.time(), wallClock);
            }
        }
        nextOffset = offset + 1;
        if (waits) {
            long[] times = results.stream()
                    .mapToLong(result -> cappedTime(result, sentAt))
                    .toArray();
            leaps.add(new LeapFilter.Message<>(offset, sentAt, results), times, progress.time(), wallClock);
            release(LeapFilter.Deadline.NONE, TimeRules.NEVER);
        } else {
            judgeAll(results, sentAt, null);
        }
    }

    /** Decides what still waits, because no record follows it: the partition has ended, or the next ones are lost. */
    public void flush() {
        release(LeapFilter.Deadline.NO_MORE_RECORDS, TimeRules.NEVER);
    }

    private void release(LeapFilter.Deadline deadline, long head) {
        leaps.release(deadline, head, message -> judgeAll(message.results, message.sentAt, message.strays));
    }

    /** {@link TimeRules#NEVER} for a result that has no time, or is from the future. */
    private long cappedTime(R result, long sentAt) {
        long time = positions.timeOf(result);
        return time == TimeRules.NEVER || time - sentAt > rules.ahead() ? TimeRules.NEVER : Math.min(time, sentAt);
    }

    private void noteHeard(long wallClock) {
        long silence = heardAt == TimeRules.NEVER ? rules.idle() : wallClock - heardAt;
        if (silence >= rules.idle()) {
            longestSilence = Math.max(longestSilence, silence);
            closedInSilence = watermark;
        }
        heardAt = wallClock;
    }

    /** All the positions of a message are judged by the time before it, so that none makes another late. */
    private void judgeAll(List<R> results, long sentAt, @Nullable BitSet strays) {
        reached = progress.time();
        for (int index = 0; index < results.size(); index++) {
            R result = results.get(index);
            positions.onVerdict(
                    result,
                    strays != null && strays.get(index) ? Verdict.STRAY : judge(positions.timeOf(result), sentAt));
        }
    }

    private Verdict judge(long time, long sentAt) {
        if (time == TimeRules.NEVER) {
            return Verdict.UNTIMED;
        }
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

    /**
     * During a verdict: the least delay under which the position would have found its window open, or 0 if it needs no more.
     * A delay does nothing for a window that closed because the partition was silent.
     */
    public long delayNeededBy(long time) {
        long lastMillisecond = rules.windowEnd(time) - 1;
        long closed = Math.max(rules.watermark(reached), idleTimeoutNeededBy(time) > 0 ? TimeRules.NEVER : closedTo);
        return lastMillisecond <= closed ? rules.delay() + closed - lastMillisecond + 1 : 0;
    }

    /** Likewise the least idle timeout, if the window closed while the partition was silent. */
    public long idleTimeoutNeededBy(long time) {
        long lastMillisecond = rules.windowEnd(time) - 1;
        return lastMillisecond <= Math.min(closedInSilence, closedTo) && lastMillisecond > rules.watermark(reached)
                ? longestSilence + 1
                : 0;
    }

    /** During a verdict: the partition's time before the message. */
    public long reached() {
        return reached;
    }

    /** The offsets up to this one are lost. */
    public void skipThrough(long offset) {
        nextOffset = offset + 1;
    }

    /** For a checkpoint, so that the same records are late after a restore. */
    public Progress progress() {
        return progress;
    }

    /** For a checkpoint. It is past any transaction markers at the end, whose deletion would otherwise look like a loss. */
    public long resumeOffset() {
        LeapFilter.Message<R> waiting = leaps.oldest();
        if (waiting != null) {
            return waiting.offset;
        }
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
        if (idle != null) {
            // Before the watermark follows the head, which could close the window of what waits.
            release(LeapFilter.Deadline.PARTITION_IDLE, head.time());
            LeapFilter.Message<R> waiting = leaps.oldest();
            if (waiting != null && waiting.offset != toldLeapAt) {
                toldLeapAt = waiting.offset;
                positions.onUnconfirmedLeap(waiting.offset);
            }
        }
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
