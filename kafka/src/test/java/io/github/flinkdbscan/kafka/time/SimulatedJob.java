package io.github.flinkdbscan.kafka.time;

import static io.github.flinkdbscan.kafka.Histories.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A topic, the readers and enumerator of a source, and the window stage after it, on a clock that moves in steps. */
final class SimulatedJob {
    static final long STEP = 250;
    static final long START = 1_700_000_000_000L;

    private record Saved(long offset, Progress progress) {}

    final TimeRules rules;
    final boolean findsNewPartitions;
    final List<SimulatedPartition> topic = new ArrayList<>();
    final List<SimulatedReader> readers = new ArrayList<>();
    long wallClock = START;

    /** The watermark of the window stage. */
    long closedTo = TimeRules.NEVER;

    boolean brokersUp = true;

    /** The reader that back-pressure keeps from reading, or -1. */
    int stalled = -1;

    /** Takes each accepted record's partition and the end of its window. */
    BiConsumer<Integer, Long> accepted = (partition, end) -> {};

    /** Windows up to here may close on a partition that keeps up, because the topic was quiet. */
    long excusedTo = TimeRules.NEVER;

    // What the advice on late records goes by.
    long late;
    long delayNeeded;
    long idleTimeoutNeeded;

    /** How many results have had their verdict. A restore takes it back, as it does the output. */
    long verdicts;

    long messages;
    long following;

    private final SplittableRandom random;

    /** Events arrive in order, within a step or two. */
    private final Queue<Runnable> events = new ArrayDeque<>();

    /** By partition, how far the windows had closed when it was first read. Only one that is added can have missed any. */
    private final Map<Integer, Long> closedAtFirst = new HashMap<>();

    private ProgressBoard board;
    private Map<Integer, Saved> checkpoint = Map.of();
    private long closedAtCheckpoint = TimeRules.NEVER;
    private long verdictsAtCheckpoint;
    private int dealt;
    private long unansweredSince;

    SimulatedJob(TimeRules rules, boolean findsNewPartitions, SplittableRandom random) {
        this.rules = rules;
        this.findsNewPartitions = findsNewPartitions;
        this.random = random;
    }

    /** A steady clock has no particular start. */
    long now() {
        return wallClock - START - 5_000;
    }

    /** Starts the job, or starts it again from its last checkpoint. */
    void start(int parallelism) {
        readers.clear();
        events.clear();
        board = new ProgressBoard(parallelism);
        IntStream.range(0, parallelism).forEach(i -> readers.add(new SimulatedReader(this, parallelism)));
        closedTo = closedAtCheckpoint;
        verdicts = verdictsAtCheckpoint;
        dealt = 0;
        dealPartitions();
    }

    void dealPartitions() {
        for (; dealt < topic.size(); dealt++) {
            Saved saved = checkpoint.getOrDefault(dealt, new Saved(0, Progress.NONE));
            SimulatedReader reader = readers.get(dealt % readers.size());
            reader.add(dealt, saved.offset(), saved.progress());
            closedAtFirst.merge(dealt, Math.max(closedTo, reader.watermark), Math::max);
        }
    }

    void checkpoint() {
        checkpoint = new HashMap<>();
        readers.forEach(reader -> reader.splits.forEach((partition, split) ->
                checkpoint.put(partition, new Saved(split.time.resumeOffset(), split.time.progress()))));
        closedAtCheckpoint = closedTo;
        verdictsAtCheckpoint = verdicts;
    }

    /** Each reader reads up to so many records of a partition. */
    void step(int most) {
        wallClock += STEP;
        topic.stream().filter(partition -> brokersUp).forEach(SimulatedPartition::flush);
        boolean waitsForNewPartition =
                dealt < topic.size() && readers.stream().allMatch(reader -> reader.probed.partitions() > dealt);
        long before = closedTo;
        for (int index = 0; index < readers.size(); index++) {
            SimulatedReader reader = readers.get(index);
            reader.read(brokersUp && index != stalled ? most : 0);
            reader.tick();
            report(index, reader);
        }
        if (wallClock % (2 * STEP) == 0) {
            probe();
        }
        for (int due = events.size() - (wallClock % (2 * STEP) == 0 ? random.nextInt(2) : 0); due > 0; due--) {
            events.remove().run();
        }
        closedTo = Math.max(
                closedTo,
                readers.stream()
                        .filter(reader -> !reader.markedIdle)
                        .mapToLong(reader -> reader.watermark)
                        .min()
                        .orElse(closedTo));
        check(
                !waitsForNewPartition || closedTo == before,
                () -> "no window closes between hearing of a partition and reading it");
    }

    private void report(int index, SimulatedReader reader) {
        ReaderProgress progress = reader.time.progress();
        if (reader.others.needsReport(progress)) {
            messages++;
            events.add(() -> board.report(index, progress)
                    .forEach((to, others) ->
                            events.add(() -> readers.get(to).others.onAnswer(others))));
        }
    }

    /** In an outage a question may hang, and be answered as the brokers come back, or it may fail. */
    private void probe() {
        if (brokersUp) {
            long delay = unansweredSince == 0 ? 0 : wallClock - unansweredSince;
            readers.forEach(reader -> reader.probe(delay));
            unansweredSince = 0;
        } else if (random.nextInt(4) == 0) {
            readers.forEach(SimulatedReader::probeFails);
            unansweredSince = 0;
        } else if (unansweredSince == 0) {
            unansweredSince = wallClock;
        }
    }

    void onVerdict() {
        verdicts++;
    }

    void onJudged(boolean isLate, long delay, long idleTimeout) {
        check(
                isLate || (delay == 0 && idleTimeout == 0) || readers.size() > 1,
                () -> "a record that is in time needs nothing");
        late += isLate ? 1 : 0;
        delayNeeded = Math.max(delayNeeded, delay);
        idleTimeoutNeeded = Math.max(idleTimeoutNeeded, idleTimeout);
    }

    void onAccepted(int partition, long windowEnd, long sentAt) {
        SimulatedPartition.Producer producer = topic.get(partition).producer;
        check(
                windowEnd - 1 > closedTo
                        || !producer.keepsUp()
                        || windowEnd - 1 <= Math.max(excusedTo, closedAtFirst.get(partition)),
                () -> "partition " + partition + " is " + producer + ", and its record of " + (sentAt - START)
                        + " found its window closed");
        accepted.accept(partition, windowEnd);
    }

    /** A partition's watermark has passed its own time. */
    void onFollowing(int partition, long watermark) {
        following++;
        check(
                watermark < lastWindowEnd(true),
                () -> "partition " + partition + " closes windows that no record bears on");
    }

    /** The end of the newest record's first window, or of the last one that the record bears on. */
    long lastWindowEnd(boolean withLaterSlides) {
        long newest =
                topic.stream().mapToLong(partition -> partition.newest).max().orElseThrow();
        long slide = rules.windows().slide();
        long slides = withLaterSlides ? rules.windows().size() / slide + rules.emptyWindows() : 1;
        return newest == TimeRules.NEVER ? TimeRules.NEVER + 1 : (Math.floorDiv(newest, slide) + slides) * slide;
    }
}
