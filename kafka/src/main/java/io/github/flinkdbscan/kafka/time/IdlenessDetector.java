package io.github.flinkdbscan.kafka.time;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which of a reader's partitions are idle, and how far their watermarks may go. Flink's own idleness goes by
 * silence alone, which an outage also brings. Here the brokers must confirm that the partition was read to its end.
 */
public final class IdlenessDetector {
    private static final long SLOW_ANSWER_MILLIS = 2000;

    /**
     * The brokers' answer on where the reader's partitions end.
     *
     * @param partitions how many the topic has
     * @param written the ends with open transactions, which must have been asked for first
     * @param readable the ends as a consumer finds them
     * @param askedAt by the steady clock
     * @param wallClock at that same moment
     */
    public record Ends(
            int partitions, Map<Integer, Long> written, Map<Integer, Long> readable, long askedAt, long wallClock) {}

    /** Looks into the topic. */
    public interface Log {
        /** Whether offsets, the last excluded, hold only such things as transaction markers, and none was deleted. */
        boolean holdsNoRecord(int partition, long from, long to);
    }

    /** Where partitions ended, and a head from well before that, so that a burst to all of them has had time to arrive. */
    private record Look(Map<Integer, ReaderPositions.Position> ends, Progress head) {}

    private final TimeRules rules;
    private final WakeGrace grace;
    private TopicProbeResult latest = TopicProbeResult.NOTHING;
    private Look previous = new Look(Map.of(), Progress.NONE);
    private Progress previousHead = Progress.NONE;
    private boolean answering;
    private long answeringSince;
    private long busyAt;

    public IdlenessDetector(TimeRules rules) {
        this.rules = rules;
        grace = new WakeGrace(rules);
    }

    /** Silence during an outage proves nothing, so it is counted anew afterwards. */
    public TopicProbeResult onOutage() {
        answering = false;
        return new TopicProbeResult(latest.partitions(), latest.ends(), Map.of(), TimeRules.NEVER, false);
    }

    /** Takes where the reader was before the brokers were asked. */
    public TopicProbeResult onAnswer(ReaderPositions reader, Ends ends, Log log, long now) {
        // A slow answer is an outage that ended before the question timed out. It must not pass for an idle timeout.
        if (!answering || now - ends.askedAt() > Math.min(SLOW_ANSWER_MILLIS, rules.idle() / 2)) {
            answeringSince = now;
        }
        answering = true;
        boolean settled = isOld(answeringSince, now);
        boolean quiet = settled && reader.all().idle();
        busyAt = quiet ? busyAt : now;
        long flushed = quiet ? flushed(reader.all().head(), ends.wallClock(), isOld(busyAt, now)) : TimeRules.NEVER;

        grace.observe(reader, quiet, now);
        Look current = new Look(closedEnds(ends, now), previousHead);
        Map<Integer, TopicProbeResult.Idle> idle = new HashMap<>();
        reader.partitions().forEach((partition, position) -> {
            ReaderPositions.Position end = current.ends().get(partition);
            if (!settled || end == null || !(isOld(end.since(), now) || isOld(position.since(), now))) {
                return;
            }
            // While records that don't count keep coming, a reader reaches only the end of the look before.
            for (Look look : List.of(current, previous)) {
                ReaderPositions.Position due = look.ends().get(partition);
                if (due != null
                        && (position.offset() >= due.offset()
                                || log.holdsNoRecord(partition, position.offset(), due.offset()))) {
                    long watermark = grace.covers(partition, now)
                            ? flushed
                            : Math.max(flushed, rules.watermark(look.head().time()));
                    idle.put(partition, new TopicProbeResult.Idle(position.offset(), due.offset(), watermark));
                    return;
                }
            }
        });
        previous = current;
        previousHead = reader.all().head();
        latest = new TopicProbeResult(
                ends.partitions(), ends.readable(), idle, quiet ? ends.wallClock() : TimeRules.NEVER, settled);
        return latest;
    }

    /** Leaves out a partition with an open transaction, behind which are records that no reader can see yet. */
    private Map<Integer, ReaderPositions.Position> closedEnds(Ends ends, long now) {
        Map<Integer, ReaderPositions.Position> closed = new HashMap<>();
        ends.readable().forEach((partition, end) -> {
            ReaderPositions.Position before = previous.ends().get(partition);
            if (end >= ends.written().getOrDefault(partition, 0L)) {
                // One that was never written to has been silent all along, even if it was added just now.
                closed.put(
                        partition,
                        before != null && before.offset() == end
                                ? before
                                : new ReaderPositions.Position(end, end == 0 ? answeringSince : now));
            }
        });
        return closed;
    }

    /** On a quiet topic: through the newest record's first window, and later its last, as the clock allows. */
    private long flushed(Progress head, long wallClock, boolean longQuiet) {
        return head.newest() == TimeRules.NEVER
                ? TimeRules.NEVER
                : Math.min(
                        rules.windowEnd(head.newest()) + (longQuiet ? rules.untilLastWindow() : 0) - 1,
                        rules.watermark(wallClock));
    }

    private boolean isOld(long since, long now) {
        return now - since >= rules.idle();
    }
}
