package io.github.flinkdbscan.kafka.time;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The times in a sample of a topic, from which a job settles its delay.
 *
 * <p>A record is <em>behind</em> by as much as its partition's time had passed its own. The delay covers all but the furthest one in
 * a thousand, with half as much again to spare.
 */
public final class TimeSample {
    /** A record that is further behind is taken for a stale report, or a wrong clock. Nobody would want every window to wait for it. */
    static final long FURTHEST_WAITED_FOR = Duration.ofMinutes(15).toMillis();

    /** No settled delay is longer. */
    public static final long LONGEST_DELAY = 3 * FURTHEST_WAITED_FOR;

    /** No clock is this wrong on most devices, and the nearest time zone east of UTC is further off. */
    private static final long LEAST_ZONE_OFFSET = Duration.ofMinutes(25).toMillis();

    private static final long QUARTER_HOUR = Duration.ofMinutes(15).toMillis();
    /** A few wrong times must not stop a job. */
    private static final int LEAST_RECORDS = 10;

    private static final int AMPLE_RECORDS = 100;
    private static final long AMPLE_SPAN = Duration.ofMinutes(2).toMillis();

    private final TimeRules rules;
    private final long wallClock;
    private final Map<Integer, Partition> partitions = new HashMap<>();

    /** For each position, how far its time is after it was sent. It is negative for a position that came after its time. */
    private final List<Long> leads = new ArrayList<>();

    public TimeSample(TimeRules rules, long wallClock) {
        this.rules = rules;
        this.wallClock = wallClock;
    }

    /** Takes the times in one message. A partition's messages must come in their order, and may have gaps. */
    public void add(int partition, long offset, long kafkaTimestamp, List<Long> times) {
        long sentAt = TimeRules.sentAt(kafkaTimestamp, wallClock);
        times.forEach(time -> leads.add(time - sentAt));
        if (!times.isEmpty()) {
            Partition own = partitions.computeIfAbsent(partition, unused -> new Partition());
            own.messages++;
            own.time.onMessage(offset, kafkaTimestamp, wallClock, times);
        }
    }

    public boolean isEmpty() {
        return leads.isEmpty();
    }

    /** Whether it covers so long that a few seconds more would show nothing new. */
    public boolean isAmple() {
        LongSummaryStatistics times = judged().flatMap(partition -> partition.times.stream())
                .mapToLong(Long::longValue)
                .summaryStatistics();
        return times.getCount() >= AMPLE_RECORDS && times.getMax() - times.getMin() >= AMPLE_SPAN;
    }

    /** The newest time that the job would go by, or {@link TimeRules#NEVER} if there is none. */
    public long newest() {
        return judged().mapToLong(partition -> partition.time.progress().newest())
                .max()
                .orElse(TimeRules.NEVER);
    }

    /** The delay for this feed. */
    public long delay() {
        long[] behind = Arrays.stream(behind())
                .filter(millis -> millis <= FURTHEST_WAITED_FOR)
                .toArray();
        long needed = allButTheFurthest(behind);
        if (needed <= TimeChoice.USUAL_DELAY) {
            return Math.max(TimeChoice.USUAL_DELAY, DelaySteps.roundUp(needed + needed / 2));
        }
        // Between two polls the topic is quiet, and windows close by the wall clock. So the age of the freshest report
        // counts too.
        long freshest = -Collections.max(leads);
        needed += freshest > 0 && freshest <= FURTHEST_WAITED_FOR ? freshest : 0;
        return DelaySteps.roundUp(needed + needed / 2);
    }

    /** Why no delay can be chosen without asking the user; empty if one can. */
    public Optional<String> whyNoDelayFits() {
        long[] behind = behind();
        long far = Arrays.stream(behind)
                .filter(millis -> millis > FURTHEST_WAITED_FOR)
                .count();
        if (far < 2 || 10 * far <= behind.length) {
            return Optional.empty();
        }
        String keepsAll = DelaySteps.text(DelaySteps.roundUp(behind[behind.length - 1]));
        return Optional.of(Math.round(100.0 * far / behind.length) + "% of the topic's records are over "
                + DelaySteps.text(FURTHEST_WAITED_FOR)
                + " behind earlier ones in their partition, as when it is not in time order, or some clocks are wrong. Give --max-delay "
                + keepsAll + " to wait for them, or --max-delay " + DelaySteps.text(delay())
                + " to reject them as late");
    }

    /** Why most times can't be right, as they lie after their records were sent; empty if they don't, or --max-ahead was set to allow it. */
    public Optional<String> whyTimesAreAhead() {
        long median = leads.stream()
                .sorted()
                .skip(Math.max(0, leads.size() - 1) / 2)
                .findFirst()
                .orElse(0L);
        if (leads.size() < LEAST_RECORDS
                || median < LEAST_ZONE_OFFSET
                || (rules.ahead() != TimeRules.USUAL_AHEAD && median <= rules.ahead())) {
            return Optional.empty();
        }
        long minutes = Math.round((double) median / QUARTER_HOUR) * 15;
        return Optional.of("most of the topic's times are about " + DelaySteps.text(minutes * 60_000)
                + " after their records were sent, by the Kafka timestamps. "
                + (minutes <= 14 * 60
                        ? String.format(
                                Locale.ROOT,
                                "If they are local times, give --time-zone, such as +%02d:%02d or the zone's name. ",
                                minutes / 60,
                                minutes % 60)
                        : "Check --time and --time-format. ")
                + "If they are right, give --max-ahead "
                + DelaySteps.text(DelaySteps.roundUp(median + TimeRules.USUAL_AHEAD)));
    }

    /** Takes sorted values. One record alone never decides. */
    private static long allButTheFurthest(long[] sorted) {
        int index = sorted.length - 2 - sorted.length / 1000;
        return index < 0 ? 0 : sorted[index];
    }

    /** How far each position is behind, sorted. */
    private long[] behind() {
        return judged().flatMapToLong(Partition::behind).sorted().toArray();
    }

    private Stream<Partition> judged() {
        partitions.values().forEach(partition -> partition.time.flush());
        return partitions.values().stream();
    }

    /** Judges as the job does, so that a stray time far ahead does not put all later records behind. */
    private final class Partition implements PartitionTime.Positions<Long> {
        final PartitionTime<Long> time = new PartitionTime<>(rules, 0, Long.MAX_VALUE, Progress.NONE, 0, this);
        final List<Long> times = new ArrayList<>();
        final List<Long> reached = new ArrayList<>();
        int messages;

        @Override
        public long timeOf(Long millis) {
            return millis;
        }

        @Override
        public void onVerdict(Long millis, PartitionTime.Verdict verdict) {
            if (verdict != PartitionTime.Verdict.FUTURE && verdict != PartitionTime.Verdict.STRAY) {
                times.add(millis);
                reached.add(Math.max(millis, time.reached()));
            }
        }

        @Override
        public void onUnconfirmedLeap(long offset) {
            throw new IllegalStateException("a sampled partition never goes idle");
        }

        /** The positions of one message make none of each other late. But if it is the only one, its spread is what the next will show. */
        LongStream behind() {
            return IntStream.range(0, times.size())
                    .mapToLong(
                            i -> Math.max(0, (messages == 1 ? time.progress().time() : reached.get(i)) - times.get(i)));
        }
    }
}
