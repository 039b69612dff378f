package io.github.flinkdbscan.kafka.time;

import static io.github.flinkdbscan.kafka.Histories.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One subtask of the source, wired as {@code TimedReader} is. It checks each verdict and watermark as it comes. */
final class SimulatedReader implements ReaderTime.Actions {
    /** A position, or with no time a record that can't be read. */
    record Read(SimulatedPartition.Entry entry, long time) {}

    /** One of its partitions. */
    final class Split implements PartitionTime.Positions<Read> {
        final int partition;
        final PartitionTime<Read> time;
        int offset;
        long watermark = TimeRules.NEVER;
        boolean paused;

        Split(int partition, long offset, Progress progress) {
            this.partition = partition;
            this.offset = (int) offset;
            time = SimulatedReader.this.time.add(partition, offset, Long.MAX_VALUE, progress, job.now(), this);
        }

        @Override
        public long timeOf(Read read) {
            return read.time();
        }

        @Override
        public void onVerdict(Read read, PartitionTime.Verdict verdict) {
            TimeRules rules = job.rules;
            long position = read.time();
            long end = Math.floorDiv(position, rules.windows().slide())
                            * rules.windows().slide()
                    + rules.windows().slide();
            PartitionTime.Verdict expected = position == TimeRules.NEVER
                    ? PartitionTime.Verdict.UNTIMED
                    : read.entry().stray()
                            ? PartitionTime.Verdict.STRAY
                            : position > read.entry().sentAt() + rules.ahead()
                                    ? PartitionTime.Verdict.FUTURE
                                    : position < rules.from() || position >= rules.until()
                                            ? PartitionTime.Verdict.OUTSIDE_RANGE
                                            : read.entry().reached() >= end + rules.delay()
                                                    ? PartitionTime.Verdict.LATE
                                                    : PartitionTime.Verdict.ACCEPTED;
            check(
                    verdict == expected,
                    () -> "a verdict goes by the record's own partition alone: " + verdict + " for " + expected);
            job.onVerdict();
            if (verdict == PartitionTime.Verdict.ACCEPTED || verdict == PartitionTime.Verdict.LATE) {
                job.onJudged(
                        verdict == PartitionTime.Verdict.LATE || end - 1 <= job.closedTo,
                        time.delayNeededBy(position),
                        time.idleTimeoutNeededBy(position));
            }
            if (verdict == PartitionTime.Verdict.ACCEPTED) {
                job.onAccepted(partition, end, read.entry().sentAt());
            }
        }

        @Override
        public void onUnconfirmedLeap(long at) {
            check(false, () -> "every leap of these producers is followed by further records");
        }
    }

    final Map<Integer, Split> splits = new TreeMap<>();
    final ReaderTime time;
    final OtherReaders others;
    TopicProbeResult probed = TopicProbeResult.NOTHING;

    /** What Flink makes of the splits' watermarks: their least, and never lower than before. */
    long watermark = TimeRules.NEVER;

    boolean markedIdle;

    private final SimulatedJob job;
    private final IdlenessDetector detector;
    private ReaderPositions positions = ReaderPositions.NONE;

    /** Where the partitions ended, open transactions included, at the last answer and the one before. */
    private Map<Integer, Long> writtenNow = Map.of();

    private Map<Integer, Long> writtenBefore = Map.of();

    SimulatedReader(SimulatedJob job, int readers) {
        this.job = job;
        time = new ReaderTime(job.rules, job.findsNewPartitions);
        others = new OtherReaders(readers);
        detector = new IdlenessDetector(job.rules);
    }

    void add(int partition, long offset, Progress progress) {
        splits.put(partition, new Split(partition, offset, progress));
    }

    /** Reads up to so many records of each partition that is not paused. */
    void read(int most) {
        splits.forEach((number, split) -> {
            SimulatedPartition partition = job.topic.get(number);
            for (int end = split.paused ? 0 : Math.min(partition.readableEnd(), split.offset + most);
                    split.offset < end;
                    split.offset++) {
                SimulatedPartition.Entry entry = partition.log.get(split.offset);
                if (entry.times() != null) {
                    split.time.onMessage(
                            split.offset,
                            entry.sentAt(),
                            job.wallClock,
                            entry.times().length == 0
                                    ? List.of(new Read(entry, TimeRules.NEVER))
                                    : Arrays.stream(entry.times())
                                            .mapToObj(position -> new Read(entry, position))
                                            .toList());
                }
            }
        });
    }

    void tick() {
        time.tick(probed, others.progress(), job.now(), this);
        positions = time.positions();
        watermark = Math.max(
                watermark,
                splits.values().stream()
                        .mapToLong(split -> split.watermark)
                        .min()
                        .orElse(watermark));
    }

    /** {@code delay} is how long the brokers took. */
    void probe(long delay) {
        Map<Integer, Long> written = new HashMap<>();
        Map<Integer, Long> readable = new HashMap<>();
        for (int partition : positions.partitions().keySet()) {
            written.put(partition, (long) job.topic.get(partition).log.size());
            readable.put(partition, (long) job.topic.get(partition).readableEnd());
        }
        writtenBefore = writtenNow;
        writtenNow = written;
        probed = detector.onAnswer(
                positions,
                new IdlenessDetector.Ends(
                        job.topic.size(), written, readable, job.now() - delay, job.wallClock - delay),
                (partition, from, to) -> job.topic.get(partition).holdsNoRecord(from, to),
                job.now());
    }

    void probeFails() {
        probed = detector.onOutage();
    }

    @Override
    public void emitWatermark(int partition, long next) {
        Split split = splits.get(partition);
        check(next > split.watermark, () -> "a watermark only rises");
        check(next < job.wallClock - job.rules.delay(), () -> "the present window stays open until its time");
        split.watermark = next;
        long own = split.time.progress().time();
        if (own == TimeRules.NEVER || next >= own - job.rules.delay()) {
            long confirmed = writtenBefore.getOrDefault(partition, writtenNow.get(partition));
            check(
                    split.offset >= confirmed || job.topic.get(partition).holdsNoRecord(split.offset, confirmed),
                    () -> "partition " + partition + " follows the others, though it is not read to its end");
            job.onFollowing(partition, next);
        }
    }

    @Override
    public void emitWatermark(long next) {
        check(splits.isEmpty(), () -> "a reader with partitions has only their watermarks");
        watermark = Math.max(watermark, next);
    }

    @Override
    public void markIdle() {
        check(
                splits.isEmpty() && !markedIdle && !job.findsNewPartitions,
                () -> "only a reader that will get no partition is marked idle, and once");
        markedIdle = true;
    }

    @Override
    public void pauseOrResume(List<Integer> toPause, List<Integer> toResume) {
        toPause.forEach(partition -> check(!splits.get(partition).paused, () -> "a partition is paused once"));
        toResume.forEach(partition -> check(splits.get(partition).paused, () -> "only a paused partition is resumed"));
        toPause.forEach(partition -> splits.get(partition).paused = true);
        toResume.forEach(partition -> splits.get(partition).paused = false);
    }
}
