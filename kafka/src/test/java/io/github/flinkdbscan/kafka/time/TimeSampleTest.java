package io.github.flinkdbscan.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeSampleTest {
    private static final long START = Instant.parse("2024-05-01T00:00:00Z").toEpochMilli();
    private static final long HOUR = 3_600_000;
    private static final TimeRules RULES = new TimeRules(
                    Windows.of(Duration.ofMinutes(1)), 0, 15_000, HOUR, TimeRules.NEVER, Long.MAX_VALUE, 0)
            .with(TimeChoice.OPEN);

    /** A backlog of 2,000 messages, a second apart, that were all sent a year later. Each time is moved by what the function gives. */
    private static TimeSample backlog(IntToLongFunction shift) {
        return sample(RULES, i -> START + 8760 * HOUR, i -> START + 1000L * i + shift.applyAsLong(i));
    }

    private static TimeSample sample(TimeRules rules, IntToLongFunction sentAt, IntToLongFunction time) {
        TimeSample sample = new TimeSample(rules, START + 9000 * HOUR);
        IntStream.range(0, 2000)
                .forEach(i -> sample.add(i % 2, i, sentAt.applyAsLong(i), List.of(time.applyAsLong(i))));
        return sample;
    }

    @Test
    void feedInOrderKeepsTheUsualDelayDespiteAStragglerOrAStray() {
        assertThat(backlog(i -> 0).delay()).isEqualTo(5000);
        assertThat(backlog(i -> i == 700 ? -300_000 : 0).delay()).isEqualTo(5000);
        assertThat(backlog(i -> i == 700 ? 720 * HOUR : 0).delay()).isEqualTo(5000);
        assertThat(backlog(i -> i % 20 == 0 ? -3 * HOUR : 0).delay())
                .as("stale reports")
                .isEqualTo(5000);
    }

    @Test
    void disorderIsCoveredWithRoomToSpare() {
        SplittableRandom random = new SplittableRandom(1);

        assertThat(backlog(i -> -random.nextInt(90_000)).delay()).isEqualTo(180_000);
        assertThat(backlog(i -> i % 40 == 0 ? 180_000 : 0).delay())
                .as("one clock is three minutes fast")
                .isEqualTo(300_000);
    }

    @Test
    void polledFeedAlsoWaitsForTheAgeOfItsFreshestReport() {
        SplittableRandom random = new SplittableRandom(1);
        IntToLongFunction poll = i -> START + 30_000L * (i / 100);

        assertThat(sample(RULES, poll, i -> poll.applyAsLong(i) - 100_000 - random.nextInt(20_000))
                        .delay())
                .isEqualTo(180_000);
    }

    @Test
    void onlySnapshotShowsItsSpreadAndBatchesInOrderShowNone() {
        TimeSample sample = new TimeSample(RULES, START + 9000 * HOUR);
        sample.add(
                0,
                0,
                0,
                LongStream.range(0, 60)
                        .map(second -> START + 1000 * second)
                        .boxed()
                        .toList());
        assertThat(sample.delay()).isEqualTo(90_000);

        sample.add(
                0,
                1,
                0,
                LongStream.range(60, 120)
                        .map(second -> START + 1000 * second)
                        .boxed()
                        .toList());
        assertThat(sample.delay()).isEqualTo(5000);
    }

    @Test
    void topicThatIsNotInTimeOrderNeedsTheUsersWord() {
        assertThat(backlog(i -> 0).whyNoDelayFits()).isEmpty();
        assertThat(sample(RULES, i -> 0, i -> START + i % 200 * 15_000L)
                        .whyNoDelayFits()
                        .orElseThrow())
                .contains("--max-delay 1h to wait for them");
    }

    @ParameterizedTest
    @CsvSource({"60, +01:00", "120, +02:00", "330, +05:30"})
    void localTimesAreToldTheirZoneUnlessMaxAheadAllowsThem(long minutes, String zone) {
        IntToLongFunction sentAt = i -> START + 1000L * i;
        IntToLongFunction time = i -> sentAt.applyAsLong(i) + 60_000 * minutes - 2000;
        TimeRules allowing = new TimeRules(RULES.windows(), 0, 15_000, 12 * HOUR, TimeRules.NEVER, Long.MAX_VALUE, 0);

        assertThat(sample(RULES, sentAt, time).whyTimesAreAhead().orElseThrow())
                .contains("--time-zone, such as " + zone);
        assertThat(sample(allowing, sentAt, time).whyTimesAreAhead()).isEmpty();
        assertThat(sample(RULES, i -> sentAt.applyAsLong(i) / 1000, sentAt).whyTimesAreAhead())
                .as("Kafka timestamps in seconds")
                .isEmpty();
    }

    @Test
    void resumeKeepsTheSavedChoiceUnlessADelayIsGiven() {
        TimeChoice saved = new TimeChoice(180_000, false, START);

        assertThat(TimeChoice.OPEN.withDelay(5000).resuming(saved)).isEqualTo(saved);
        assertThat(TimeChoice.given(9).resuming(saved)).isEqualTo(new TimeChoice(9, true, START));
    }
}
