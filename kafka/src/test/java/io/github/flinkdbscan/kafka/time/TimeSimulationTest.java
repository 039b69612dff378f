package io.github.flinkdbscan.kafka.time;

import static io.github.flinkdbscan.kafka.Histories.check;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.kafka.Histories;
import io.github.flinkdbscan.kafka.time.SimulatedPartition.Producer;
import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Seeded histories against the rules of {@code docs/windows.md}. The rules that always hold are checked after every step, in
 * {@link SimulatedReader} and {@link SimulatedJob}; those about what must happen in the end are here.
 */
class TimeSimulationTest {
    /** For the probe's two looks, and for the readers to hear of each other. */
    private static final long SLACK = 4000;

    private static final int ALL = 1000;

    @Test
    void faultsLoseNoRecordOfAPartitionThatKeepsUpAndAQuietTopicClosesItsWindows() {
        LongAdder following = new LongAdder();
        Histories.run(5000, random -> {
            SimulatedJob job = job(random, true);
            // Old data that is sent at its own speed, or a live feed.
            long age = random.nextBoolean() ? 86_400_000 : 0;
            job.start(random.nextInt(1, 4));
            for (int step = 0; step < 50; step++) {
                job.topic.forEach(partition -> partition.produce(job.wallClock - age, job.wallClock));
                disturb(job, random);
                job.step(random.nextInt(4) == 0 ? 2 : ALL);
            }
            following.add(job.following);
            fallQuiet(job);
        });
        assertThat(following.sum()).as("watermarks of idle partitions").isPositive();
    }

    private static void disturb(SimulatedJob job, SplittableRandom random) {
        SimulatedPartition some = job.topic.get(random.nextInt(job.topic.size()));
        switch (random.nextInt(40)) {
            case 0 -> job.brokersUp = false;
            case 1, 2, 3 -> job.brokersUp = true;
            case 4 -> job.stalled = random.nextInt(job.readers.size());
            case 5, 6 -> job.stalled = -1;
            case 7 -> some.beginTransaction();
            case 8, 9, 10, 11 -> some.commit();
            case 12, 13, 14, 15 -> job.checkpoint();
            case 16 -> job.start(random.nextInt(1, 4));
            case 17 -> job.topic.add(new SimulatedPartition(anyProducer(random), job.rules, random));
            case 18, 19, 20, 21, 22 -> job.dealPartitions();
            default -> {}
        }
    }

    private static void fallQuiet(SimulatedJob job) {
        job.brokersUp = true;
        job.stalled = -1;
        job.topic.forEach(SimulatedPartition::commit);
        job.dealPartitions();
        for (boolean withLaterSlides : new boolean[] {false, true}) {
            run(job, job.rules.idle() + (withLaterSlides ? 0 : SLACK));
            long due = Math.min(job.lastWindowEnd(withLaterSlides) - 1, job.wallClock - job.rules.delay() - SLACK);
            assertThat(job.closedTo).as("closed on a quiet topic").isGreaterThanOrEqualTo(due);
        }
        check(job.readers.stream().allMatch(reader -> reader.time.unread(reader.probed) == 0), () -> "no lag is left");
        long results = job.topic.stream()
                .flatMap(partition -> partition.log.stream())
                .filter(entry -> entry.times() != null)
                .mapToLong(entry -> Math.max(1, entry.times().length))
                .sum();
        assertThat(job.verdicts)
                .as("each position has one verdict, whatever was restored")
                .isEqualTo(results);
    }

    @Test
    void producersThatAreCutOffTogetherMayReconnectOneAfterAnother() {
        Histories.run(2000, random -> {
            SimulatedJob job = new SimulatedJob(rules(random, Long.MIN_VALUE, Long.MAX_VALUE), true, random);
            random.ints(random.nextInt(2, 5))
                    .forEach(unused -> job.topic.add(new SimulatedPartition(Producer.STEADY, job.rules, random)));
            job.start(random.nextInt(1, 4));
            feed(job, 2 * job.rules.idle());
            job.topic.forEach(partition -> partition.cutOff = true);
            feed(job, random.nextLong(job.rules.idle() / 2 + 1500, 4 * job.rules.idle()));
            // A quiet topic closes the window of its newest record, and in the end the later slides.
            job.excusedTo = job.topic.stream()
                    .mapToLong(partition ->
                            partition.log.get(partition.log.size() - 1).sentAt())
                    .map(time -> job.rules.windowEnd(time) + job.rules.untilLastWindow() - 1)
                    .max()
                    .orElseThrow();
            job.topic.get(0).cutOff = false;
            feed(job, random.nextLong(job.rules.idle() - SimulatedJob.STEP));
            job.topic.forEach(partition -> partition.cutOff = false);
            feed(job, 2 * job.rules.idle() + SLACK);
            assertThat(job.closedTo)
                    .as("the windows close again")
                    .isGreaterThan(job.wallClock - job.rules.delay() - SLACK);
        });
    }

    private static void feed(SimulatedJob job, long millis) {
        for (long end = job.wallClock + millis; job.wallClock < end; ) {
            job.topic.forEach(partition -> partition.produce(job.wallClock, job.wallClock));
            job.step(ALL);
        }
    }

    @Test
    void followingTheAdviceOnLateRecordsKeepsThem() {
        Set<String> advised = new TreeSet<>();
        Histories.run(1000, random -> {
            TimeRules rules = rules(random, Long.MIN_VALUE, Long.MAX_VALUE);
            long seed = random.nextLong();
            SimulatedJob first = oldDataInBursts(rules, seed);
            advised.add((first.delayNeeded > 0 ? "delay" : "") + (first.idleTimeoutNeeded > 0 ? "idle" : ""));
            TimeRules advice = new TimeRules(
                    rules.windows(),
                    Math.max(rules.delay(), first.delayNeeded),
                    Math.max(rules.idle(), first.idleTimeoutNeeded),
                    rules.ahead(),
                    rules.from(),
                    rules.until(),
                    rules.emptyWindows());
            assertThat(oldDataInBursts(advice, seed).late)
                    .as("of " + first.late)
                    .isZero();
        });
        assertThat(advised).containsExactly("", "delay", "delayidle", "idle");
    }

    /** Each burst carries on in the window of the one before, and may hold a record that is out of order. */
    private static SimulatedJob oldDataInBursts(TimeRules rules, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        SimulatedJob job = new SimulatedJob(rules, true, random.split());
        job.topic.add(new SimulatedPartition(Producer.BURSTY, rules, random));
        job.start(1);
        long time = SimulatedJob.START - 86_400_000;
        boolean disorderly = random.nextBoolean();
        for (int burst = 0; burst < 3; burst++) {
            for (int record = 0; record < 8; record++) {
                time += 170;
                job.topic
                        .get(0)
                        .send(
                                new long[] {disorderly && record == 7 ? time - random.nextInt(1200) : time},
                                job.wallClock);
            }
            run(job, random.nextInt(8000) + 500);
        }
        return job;
    }

    @Test
    void silentAndStragglingPartitionsHoldNoWindowOpen() {
        List<Producer> useless = List.of(
                Producer.SILENT, Producer.SLOW_CLOCK, Producer.FROZEN_CLOCK, Producer.GARBAGE, Producer.FAST_CLOCK);
        Histories.run(1000, random -> {
            SimulatedJob job =
                    new SimulatedJob(rules(random, Long.MIN_VALUE, Long.MAX_VALUE), random.nextBoolean(), random);
            job.topic.add(new SimulatedPartition(Producer.STEADY, job.rules, random));
            random.ints(3, 0, useless.size())
                    .forEach(kind -> job.topic.add(new SimulatedPartition(useless.get(kind), job.rules, random)));
            job.start(random.nextInt(1, 6));
            while (job.wallClock < SimulatedJob.START + 2 * job.rules.idle() + job.rules.delay() + 2 * SLACK) {
                job.topic.forEach(partition -> partition.produce(job.wallClock, job.wallClock));
                job.step(ALL);
            }
            assertThat(job.closedTo).isGreaterThan(job.wallClock - job.rules.delay() - SLACK);
        });
    }

    @Test
    void quietTopicCostsNoMessagesBetweenReaders() {
        Histories.run(200, random -> {
            SimulatedJob job = job(random, true);
            job.topic.forEach(partition -> partition.produce(job.wallClock - 86_400_000, job.wallClock));
            job.start(3);
            run(job, 2 * (job.rules.idle() + SLACK));
            long messages = job.messages;
            run(job, SLACK);
            assertThat(job.messages).isPositive().isEqualTo(messages);
        });
    }

    /** The partitions lie hours apart, or side by side. The run ends by its range, since the topic goes on after that. */
    @Test
    void backfillEndsLosesNothingAndHoldsLittleMoreThanTenThousandRecordsOfAPartition() {
        int records = 30_000;
        int perStep = 1000;
        Histories.run(30, random -> {
            long first = SimulatedJob.START - 86_400_000;
            SimulatedJob job =
                    new SimulatedJob(rules(random, first + 10_000, first + 7_200_000 + 200_000), false, random);
            for (int partitions = random.nextInt(2, 4); partitions > 0; partitions--) {
                SimulatedPartition partition = new SimulatedPartition(Producer.STEADY, job.rules, random);
                long start = first + random.nextInt(3) * 3_600_000L;
                IntStream.range(0, records).forEach(i -> partition.send(new long[] {start + 10L * i}, job.wallClock));
                job.topic.add(partition);
            }
            Map<Integer, Queue<Long>> open = new HashMap<>();
            job.accepted = (partition, end) -> open.computeIfAbsent(partition, unused -> new ArrayDeque<>())
                    .add(end);
            job.start(random.nextInt(1, 5));
            for (int step = 0; !job.readers.stream().allMatch(reader -> reader.time.isPastRange()); step++) {
                check(step < 400, () -> "the run ends");
                job.step(perStep);
                for (Queue<Long> ends : open.values()) {
                    while (!ends.isEmpty() && ends.element() - 1 <= job.closedTo) {
                        ends.remove();
                    }
                    // A reader without partitions holds the windows for one idle timeout, and its peers don't wait for
                    // it.
                    boolean settled =
                            job.readers.stream().allMatch(reader -> reader.markedIdle || !reader.splits.isEmpty());
                    check(
                            !settled || step < 4 || ends.size() <= 10_000 + 6 * perStep,
                            () -> ends.size() + " records wait in open windows");
                }
            }
            job.readers.forEach(reader -> reader.splits.forEach((number, split) -> check(
                    split.offset == records
                            || job.topic.get(number).log.get(split.offset).reached() >= job.rules.until(),
                    () -> "all of the range is read")));
        });
    }

    private static void run(SimulatedJob job, long millis) {
        for (long end = job.wallClock + millis; job.wallClock < end; ) {
            job.step(ALL);
        }
    }

    private static SimulatedJob job(SplittableRandom random, boolean findsNewPartitions) {
        SimulatedJob job = new SimulatedJob(rules(random, Long.MIN_VALUE, Long.MAX_VALUE), findsNewPartitions, random);
        for (int partitions = random.nextInt(1, 5); partitions > 0; partitions--) {
            job.topic.add(new SimulatedPartition(anyProducer(random), job.rules, random));
        }
        return job;
    }

    private static Producer anyProducer(SplittableRandom random) {
        return Producer.values()[random.nextInt(Producer.values().length)];
    }

    private static TimeRules rules(SplittableRandom random, long from, long until) {
        Duration slide = Duration.ofMillis(random.nextBoolean() ? 500 : 2000);
        Windows windows = Windows.of(slide.multipliedBy(random.nextInt(1, 4))).moving(slide, null);
        return new TimeRules(
                windows,
                500L * random.nextInt(3),
                1000L * random.nextInt(2, 4),
                12_000,
                from,
                until,
                random.nextInt(4));
    }
}
