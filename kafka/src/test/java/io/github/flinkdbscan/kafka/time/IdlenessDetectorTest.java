package io.github.flinkdbscan.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** One partition that is read to its end, with an idle timeout of ten seconds. */
class IdlenessDetectorTest {
    private final IdlenessDetector detector = new IdlenessDetector(
            new TimeRules(Windows.of(Duration.ofSeconds(1)), 0, 10_000, 0, Long.MIN_VALUE, Long.MAX_VALUE, 0));

    private TopicProbeResult look(long now, long took, long head, long spokeAt, boolean allIdle) {
        ReaderPositions reader = new ReaderPositions(
                Map.of(0, new ReaderPositions.Position(5, spokeAt)),
                new ReaderProgress(0, new Progress(head, head), 2, allIdle));
        return detector.onAnswer(
                reader,
                new IdlenessDetector.Ends(2, Map.of(0, 5L), Map.of(0, 5L), now - took, 777_000),
                (partition, from, to) -> false,
                now);
    }

    private boolean isIdle(long now, long took) {
        return !look(now, took, 0, 0, false).idle().isEmpty();
    }

    @Test
    void silenceCountsFromTheFirstAnswerAndAnewAfterAnOutageOrASlowAnswer() {
        assertThat(List.of(isIdle(1000, 0), isIdle(10_999, 2000), isIdle(11_000, 0)))
                .containsExactly(false, false, true);
        assertThat(List.of(isIdle(20_000, 2001), isIdle(29_999, 0), isIdle(30_000, 0)))
                .containsExactly(false, false, true);
        assertThat(detector.onOutage().idle()).isEmpty();
        assertThat(List.of(isIdle(40_000, 0), isIdle(50_000, 0))).containsExactly(false, true);
    }

    @Test
    void onlyATopicThatIsIdleEverywhereIsQuiet() {
        look(0, 0, 0, 0, true);
        assertThat(look(10_000, 0, 0, 0, false).quietAt()).isEqualTo(TimeRules.NEVER);
        assertThat(look(10_500, 0, 0, 0, true).quietAt()).isEqualTo(777_000);
    }

    /** The head moves every six seconds, which each time ends a stop of over half the timeout. */
    @Test
    void slowFeedGetsPastAPartitionThatFellSilentAfterOneGrace() {
        List<Boolean> follows = new ArrayList<>();
        for (long now = 0; now <= 30_000; now += 6000) {
            TopicProbeResult.Idle idle = look(now, 0, now, 0, false).idle().get(0);
            follows.add(idle != null && idle.watermark() != TimeRules.NEVER);
        }
        assertThat(follows).containsExactly(false, false, false, true, true, true);
    }

    @Test
    void afterAQuietTopicEvenAPartitionThatNeverSpokeGetsOneTimeout() {
        look(0, 0, 100, -99_000, true);
        look(20_000, 0, 100, -99_000, true);
        assertThat(LongStream.of(30_000, 39_999, 40_000)
                        .map(now ->
                                look(now, 0, 5000, -99_000, false).idle().get(0).watermark()))
                .containsExactly(TimeRules.NEVER, TimeRules.NEVER, 4999L);
    }
}
