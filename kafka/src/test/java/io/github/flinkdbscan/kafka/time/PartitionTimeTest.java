package io.github.flinkdbscan.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The edges of one partition's rules. Windows are a second long, and a leap is one of over a minute and a window. */
class PartitionTimeTest implements PartitionTime.Positions<Long> {
    private static final long NOW = 1_000_000_000;
    private static final long LEAP = 61_001;
    private static final TimeRules RULES =
            new TimeRules(Windows.of(Duration.ofSeconds(1)), 100, 15_000, 60_000, Long.MIN_VALUE, Long.MAX_VALUE, 0);

    private final List<String> verdicts = new ArrayList<>();
    private PartitionTime<Long> time = at(RULES, 0);
    private long offset;

    private PartitionTime<Long> at(TimeRules rules, long reached) {
        return new PartitionTime<>(rules, 0, 50, new Progress(reached, reached), 0, this);
    }

    @Override
    public long timeOf(Long position) {
        return position;
    }

    @Override
    public void onVerdict(Long position, PartitionTime.Verdict verdict) {
        verdicts.add(
                verdict == PartitionTime.Verdict.LATE
                        ? "LATE at " + time.reached() + " needs " + time.delayNeededBy(position)
                        : verdict.name());
    }

    @Override
    public void onUnconfirmedLeap(long at) {
        verdicts.add("waits at " + at);
    }

    /** A message for each time. Returns the verdicts that have come since the last call. */
    private List<String> send(long... times) {
        Arrays.stream(times).forEach(each -> time.onMessage(offset++, NOW, NOW, List.of(each)));
        List<String> given = List.copyOf(verdicts);
        verdicts.clear();
        return given;
    }

    private List<String> idle(long head) {
        time.review(new TopicProbeResult.Idle(offset, offset, 0), new Progress(head, head), 0);
        return send();
    }

    @Test
    void recordIsLateFromTheMillisecondAtWhichItsPartitionPassesItsWindowByTheDelay() {
        assertThat(send(1099, 999, 1100, 999, 1000))
                .containsExactly("ACCEPTED", "ACCEPTED", "ACCEPTED", "LATE at 1100 needs 101", "ACCEPTED");
        assertThat(send(5000, 0)).containsExactly("ACCEPTED", "LATE at 5000 needs 4001");
    }

    @Test
    void positionIsNotLateForAnotherOfItsMessage() {
        time.onMessage(0, NOW, NOW, List.of(9000L, 0L));
        assertThat(send()).containsExactly("ACCEPTED", "ACCEPTED");
    }

    @Test
    void recordAheadOfWhenItWasSentMovesTimeOnlyToThatAndFurtherAheadIsFuture() {
        time = at(RULES, NOW - 1);
        assertThat(send(NOW + 60_000, NOW + 60_001)).containsExactly("ACCEPTED", "FUTURE");
        assertThat(time.progress()).isEqualTo(new Progress(NOW, NOW + 60_000));
        assertThat(TimeRules.sentAt(0, NOW)).as("without a Kafka timestamp").isEqualTo(NOW);
        assertThat(TimeRules.sentAt(NOW + 1, NOW)).isEqualTo(NOW);
        assertThat(new Progress(5, 20).with(10, 10)).isEqualTo(new Progress(10, 20));
        assertThat(new Progress(5, 5).with(10, 5)).isEqualTo(new Progress(5, 10));
    }

    @Test
    void leapThatTheNextRecordsContradictIsTheOnlyReject() {
        assertThat(send(LEAP, 10)).isEmpty();
        assertThat(time.resumeOffset()).as("a restore reads what waits again").isZero();
        assertThat(send(20, 30)).containsExactly("STRAY", "ACCEPTED", "ACCEPTED", "ACCEPTED");
        assertThat(time.progress()).isEqualTo(new Progress(30, 30));
        assertThat(time.resumeOffset()).isEqualTo(4);
        assertThat(send(9 * LEAP, 9 * LEAP, 40, 50)).containsExactly("STRAY", "STRAY", "ACCEPTED", "ACCEPTED");
    }

    @Test
    void leapThatTwoMoreRecordsConfirmCountsAndALesserStepAtOnce() {
        assertThat(send(LEAP - 1)).containsExactly("ACCEPTED");
        assertThat(send(9 * LEAP, 9 * LEAP + 1)).isEmpty();
        assertThat(send(9 * LEAP + 2)).containsExactly("ACCEPTED", "ACCEPTED", "ACCEPTED");
    }

    @Test
    void recordThatIsNearBothTimesVotesForTheNearer() {
        time = at(RULES, 1_000_000);
        assertThat(send(1_070_000, 1_035_000, 1_035_000)).containsExactly("STRAY", "ACCEPTED", "ACCEPTED");
        time = at(RULES, 1_000_000);
        assertThat(send(1_070_000, 1_035_001, 1_035_001)).hasSize(3).startsWith("ACCEPTED");
    }

    @Test
    void recordsThatAreLateEitherWayHaveNoVote() {
        time = at(RULES, 1100);
        assertThat(send(9 * LEAP, 999, 999, 9 * LEAP, 9 * LEAP)).hasSize(5).doesNotContain("STRAY");
    }

    @Test
    void strayAmongThePositionsOfOneMessageAndAsTheFirstRecordIsFoundToo() {
        time.onMessage(0, NOW, NOW, List.of(1L, 9 * LEAP, 2L, 3L));
        assertThat(send()).containsExactly("ACCEPTED", "STRAY", "ACCEPTED", "ACCEPTED");
        time = at(RULES, TimeRules.NEVER);
        assertThat(send(9 * LEAP, 1, 2, 3)).containsExactly("STRAY", "ACCEPTED", "ACCEPTED", "ACCEPTED");
    }

    @Test
    void messageWhoseTimesRiseInSmallStepsIsNoLeapHoweverLong() {
        time.onMessage(0, NOW, NOW, List.of(50_000L, 100_000L, 150_000L));
        assertThat(send()).containsExactly("ACCEPTED", "ACCEPTED", "ACCEPTED");
    }

    @Test
    void firstRecordOfALiveFeedDoesNotWaitAndThatOfOldDataOnlyUntilThePartitionIsIdle() {
        time = at(RULES, TimeRules.NEVER);
        assertThat(send(NOW)).containsExactly("ACCEPTED");
        time = at(RULES, TimeRules.NEVER);
        assertThat(send(5)).isEmpty();
        assertThat(idle(TimeRules.NEVER)).containsExactly("ACCEPTED");
    }

    @Test
    void loneLeapOnAnIdlePartitionWaitsUntilSomethingBearsItOut() {
        send(9 * LEAP);
        assertThat(idle(0)).containsExactly("waits at 0");
        assertThat(idle(0)).as("it is told once").isEmpty();
        assertThat(idle(9 * LEAP - 1000)).as("by the other partitions").containsExactly("ACCEPTED");
        send(20 * LEAP, 20 * LEAP);
        assertThat(idle(0)).as("by one more record").containsExactly("ACCEPTED", "ACCEPTED");
        send(40 * LEAP, 20 * LEAP);
        assertThat(idle(0)).containsExactly("STRAY", "ACCEPTED");
        send(NOW);
        assertThat(idle(0)).as("by the clock").containsExactly("ACCEPTED");
    }

    @Test
    void leapIsKeptAtTheEndOfTheInputAndBehindTooManyRecordsWithoutAVote() {
        send(LEAP);
        time.flush();
        assertThat(send()).containsExactly("ACCEPTED");
        send(9 * LEAP);
        assertThat(send(LongStream.generate(() -> TimeRules.NEVER).limit(99).toArray()))
                .isEmpty();
        assertThat(send(TimeRules.NEVER)).hasSize(101).startsWith("ACCEPTED", "UNTIMED");
        send(20 * LEAP);
        time.onMessage(offset, NOW, NOW, Collections.nCopies(1000, 0L));
        assertThat(send()).hasSize(1001).startsWith("ACCEPTED");
    }

    @Test
    void partitionIsPastTheRangeOnceItsOwnTimeIsOrTheClockOfAQuietTopic() {
        TimeRules range = new TimeRules(RULES.windows(), 100, 15_000, 60_000, 1000, 3000, 0);
        time = at(range, 0);
        assertThat(send(999, 1000, 2999, 3000, 3099))
                .containsExactly("OUTSIDE_RANGE", "ACCEPTED", "ACCEPTED", "OUTSIDE_RANGE", "OUTSIDE_RANGE");
        assertThat(isPastRange(NOW)).as("it is not idle").isFalse();
        idle(0);
        assertThat(List.of(isPastRange(3099), isPastRange(3100))).containsExactly(false, true);
        time = at(range, 3100);
        assertThat(isPastRange(TimeRules.NEVER)).isTrue();
        assertThat(LongStream.of(0, 1000, 2000, 3000).mapToObj(range::holdsWhole))
                .containsExactly(false, true, true, false);
    }

    private boolean isPastRange(long quietAt) {
        time.advance(quietAt);
        return time.isPastRange();
    }

    @Test
    void lagIsWhatLiesBeforeTheEndOrTheStopAndLostOffsetsArePassed() {
        ReaderTime reader = new ReaderTime(RULES, true);
        reader.add(0, 5, 50, Progress.NONE, 0, this).skipThrough(9);
        reader.add(1, 0, Long.MAX_VALUE, Progress.NONE, 0, this);
        assertThat(reader.unread(new TopicProbeResult(2, Map.of(0, 80L, 1, 7L), Map.of(), TimeRules.NEVER, true)))
                .isEqualTo(47);
    }
}
