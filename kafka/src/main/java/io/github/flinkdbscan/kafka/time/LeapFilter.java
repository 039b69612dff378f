package io.github.flinkdbscan.kafka.time;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds a partition's messages back from a position whose time leaps far ahead, until the positions after it show
 * whether time has really moved. Otherwise one wrong date in old data would make all the rest late. It goes by the
 * partition's own records, so a backfill finds the same strays as the live run.
 *
 * @param <R> what is read from a message for one position
 */
final class LeapFilter<R> {
    /** So many further positions on one side decide. */
    private static final int VOTES = 2;

    /** Past these, a leap is decided by what there is, so that records without a usable time can't pile up. */
    private static final int MOST_MESSAGES = 100;

    private static final int MOST_POSITIONS = 1000;

    /** A message that waits, or has waited. */
    static final class Message<R> {
        final long offset;
        final long sentAt;
        final List<R> results;
        final BitSet strays = new BitSet();
        private int undecided;

        Message(long offset, long sentAt, List<R> results) {
            this.offset = offset;
            this.sentAt = sentAt;
            this.results = List.copyOf(results);
        }
    }

    /** Why no further votes are waited for. */
    enum Deadline {
        NONE,
        PARTITION_IDLE,
        NO_MORE_RECORDS
    }

    private record Position(Message<?> message, int index, long time, boolean onTime) {}

    private final TimeRules rules;
    private final Deque<Message<R>> messages = new ArrayDeque<>();
    private final Deque<Position> undecided = new ArrayDeque<>();

    /** The partition's time after the positions that are decided. */
    private long reached = TimeRules.NEVER;

    LeapFilter(TimeRules rules) {
        this.rules = rules;
    }

    /**
     * Takes a time that is capped at when it was sent. A partition's first time leaps from nowhere, unless the wall clock
     * bears it out.
     */
    boolean isLeap(long time, long from, long wallClock) {
        return from == TimeRules.NEVER ? !isNear(time, wallClock) : !isNear(from, time);
    }

    private boolean isNear(long earlier, long later) {
        return later - earlier <= rules.ahead() + rules.windows().size();
    }

    /** The oldest message that waits, or null if none does. */
    @Nullable
    Message<R> oldest() {
        return messages.peek();
    }

    /** Takes each result's capped time, or {@link TimeRules#NEVER} where that plays no part, and the partition's time so far. */
    void add(Message<R> message, long[] times, long from, long wallClock) {
        reached = Math.max(reached, from);
        messages.add(message);
        for (int index = 0; index < times.length; index++) {
            if (times[index] != TimeRules.NEVER) {
                undecided.add(new Position(message, index, times[index], isNear(times[index], wallClock)));
                message.undecided++;
            }
        }
    }

    /** Gives the messages whose positions can all be decided now. {@code head} is the newest time on the whole topic. */
    void release(Deadline deadline, long head, Consumer<Message<R>> released) {
        do {
            while (!messages.isEmpty() && messages.element().undecided == 0) {
                released.accept(messages.remove());
            }
        } while (!undecided.isEmpty() && decideFirst(deadline, head));
    }

    private boolean decideFirst(Deadline deadline, long head) {
        Position first = undecided.remove();
        boolean leaps = reached == TimeRules.NEVER ? !first.onTime() : !isNear(reached, first.time());
        Optional<Boolean> confirmed = leaps ? vote(first, deadline, head) : Optional.of(true);
        if (confirmed.isEmpty()) {
            undecided.push(first);
            return false;
        }
        if (confirmed.get()) {
            reached = Math.max(reached, first.time());
        } else {
            first.message().strays.set(first.index());
        }
        first.message().undecided--;
        return true;
    }

    /** Empty while it is open. A position votes for the nearer time, and has no vote if it is late either way. */
    private Optional<Boolean> vote(Position leap, Deadline deadline, long head) {
        int agree = 0;
        int disagree = 0;
        Iterator<Position> later = undecided.iterator();
        for (int seen = 0; seen < MOST_POSITIONS && agree < VOTES && disagree < VOTES && later.hasNext(); seen++) {
            long time = later.next().time();
            if (isNear(time, leap.time()) && (reached == TimeRules.NEVER || leap.time() - time < time - reached)) {
                agree++;
            } else if (rules.windowEnd(time) - 1 > rules.watermark(reached)) {
                disagree++;
            }
        }
        boolean settled = agree == VOTES
                || disagree == VOTES
                || undecided.size() >= MOST_POSITIONS
                || messages.size() > MOST_MESSAGES
                || deadline == Deadline.NO_MORE_RECORDS;
        // On an idle partition a leap that stands alone still needs something to bear it out.
        boolean borneOut = agree + disagree > 0
                || reached == TimeRules.NEVER
                || leap.onTime()
                || (head != TimeRules.NEVER && isNear(head, leap.time()));
        return settled || (deadline == Deadline.PARTITION_IDLE && borneOut)
                ? Optional.of(agree >= disagree)
                : Optional.empty();
    }
}
