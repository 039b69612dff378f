package io.github.flinkdbscan.kafka.time;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A partition on the brokers, with the one producer that writes to it. */
final class SimulatedPartition {
    /** How a producer behaves. */
    enum Producer {
        /** In step with the feed, and out of order by up to the delay. */
        STEADY,
        /** Steady, but through a gateway that is several idle timeouts behind. */
        LAGGING,
        /** Steady, but now and then far out of order. */
        DISORDERLY,
        /** Steady, but now and then a position is dated hours ahead. */
        STRAYING,
        /** Silent for longer than the idle timeout, now and then. */
        BURSTY,
        SILENT,
        FAST_CLOCK,
        SLOW_CLOCK,
        FROZEN_CLOCK,
        /** It sends only records that can't be read. */
        GARBAGE;

        /** Whether the manual promises that none of its records finds its window closed by the other partitions. */
        boolean keepsUp() {
            return this == STEADY || this == LAGGING || this == DISORDERLY || this == STRAYING;
        }
    }

    /**
     * What lies at one offset.
     *
     * @param times those of its positions; none for a bad record, and null for a transaction marker
     * @param reached the partition's time before it, worked out from the manual's rules
     * @param stray whether its one position is dated far ahead, and so should not count
     */
    record Entry(long[] times, long sentAt, long reached, boolean stray) {}

    final Producer producer;
    final List<Entry> log = new ArrayList<>();

    /** Its time after all that was sent. */
    long reached = TimeRules.NEVER;

    /** The newest time of a record that is not from the future. */
    long newest = TimeRules.NEVER;

    /** Whether its producer can't reach the brokers, though others can. */
    boolean cutOff;

    private final TimeRules rules;
    private final SplittableRandom random;
    private final List<Entry> unsent = new ArrayList<>();
    private final long skew;
    private long frozenAt;
    private long silentUntil;
    private int transactionFrom = -1;

    SimulatedPartition(Producer producer, TimeRules rules, SplittableRandom random) {
        this.producer = producer;
        this.rules = rules;
        this.random = random;
        skew = switch (producer) {
            case LAGGING -> -random.nextLong(rules.idle(), 5 * rules.idle());
            case FAST_CLOCK -> random.nextLong(rules.ahead() / 2, 3 * rules.ahead() / 2);
            case SLOW_CLOCK -> -3_600_000;
            default -> 0;
        };
    }

    /** One step of the producer. {@code feedTime} is the event time that a right clock would give. */
    void produce(long feedTime, long wallClock) {
        if (producer == Producer.BURSTY && wallClock >= silentUntil && random.nextInt(8) == 0) {
            silentUntil = wallClock + random.nextLong(rules.idle(), 3 * rules.idle());
        }
        if (producer == Producer.SILENT || wallClock < silentUntil) {
            return;
        }
        if (producer == Producer.STRAYING && random.nextInt(10) == 0 && wallClock - feedTime > 20_000_000) {
            unsent.add(new Entry(new long[] {feedTime + 10_000_000}, wallClock, reached, true));
            send(new long[] {feedTime, feedTime}, wallClock);
        }
        frozenAt = frozenAt == 0 ? feedTime : frozenAt;
        long[] times = new long[producer == Producer.GARBAGE ? 0 : random.nextInt(1, 3)];
        for (int i = 0; i < times.length; i++) {
            boolean stray = producer == Producer.DISORDERLY && i > 0 && random.nextBoolean();
            times[i] = producer == Producer.FROZEN_CLOCK
                    ? frozenAt
                    : feedTime + skew - (i == 0 ? 0 : random.nextLong(stray ? 6000 : rules.delay() + 1));
        }
        send(times, wallClock);
    }

    void send(long[] times, long wallClock) {
        unsent.add(new Entry(times, wallClock, reached, false));
        for (long time : times) {
            if (time <= wallClock + rules.ahead()) {
                reached = Math.max(reached, Math.min(time, wallClock));
                newest = Math.max(newest, time);
            }
        }
    }

    /** A producer keeps what it can't send during an outage. */
    void flush() {
        if (!cutOff) {
            log.addAll(unsent);
            unsent.clear();
        }
    }

    void beginTransaction() {
        transactionFrom = transactionFrom < 0 ? log.size() : transactionFrom;
    }

    void commit() {
        if (transactionFrom >= 0 && transactionFrom < log.size()) {
            log.add(new Entry(null, 0, 0, false));
        }
        transactionFrom = -1;
    }

    int readableEnd() {
        return transactionFrom < 0 ? log.size() : transactionFrom;
    }

    boolean holdsNoRecord(long from, long to) {
        return log.subList((int) from, (int) to).stream().allMatch(entry -> entry.times() == null);
    }
}
