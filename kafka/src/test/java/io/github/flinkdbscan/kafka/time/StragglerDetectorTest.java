package io.github.flinkdbscan.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StragglerDetectorTest {
    private static final TimeRules RULES =
            new TimeRules(Windows.of(Duration.ofMinutes(1)), 5000, 15_000, 0, Long.MIN_VALUE, Long.MAX_VALUE, 0);

    /** A record every three seconds for a minute. The speeds are of the partition's clock and of the head, against the wall's. */
    @ParameterizedTest
    @CsvSource({
        "an hour slow,               3600, 1,     1,   false",
        "frozen,                     0,    0,     1,   false",
        "creeping,                   0,    0.001, 1,   false",
        "frozen beside silence,      3600, 0,     0,   false",
        "in step,                    0,    1,     1,   true",
        "a gateway two minutes late, 120,  1,     1,   true",
        "a backlog being sent,       9000, 30,    1,   true",
        "a fast replay hours apart,  9000, 60,    60,  true",
        "a slow replay,              8,    0.1,   0.1, true",
        "behind one stray time,      9000, 1,     0,   true",
        "the only device frozen,     0,    0,     0,   true"
    })
    void partitionHoldsWindowsOpenOnlyWhileItKeepsUp(
            String what, long secondsBehind, double own, double head, boolean holds) {
        StragglerDetector pace = new StragglerDetector(RULES, 0);
        for (long now = 0; now <= 60_000; now += 3000) {
            pace.keepsUp((long) (own * now) - 1000 * secondsBehind, (long) (head * now), now);
        }
        assertThat(60_000 - pace.keptUpAt() < RULES.idle()).as(what).isEqualTo(holds);
    }

    /** After ten seconds. The delay is 5 s and the idle timeout 15 s. */
    @ParameterizedTest
    @CsvSource({
        "within the delay,                  5000,   0,     10000, true",
        "just past it and standing,         5001,   0,     10000, false",
        "at half speed,                     20000,  5000,  10000, true",
        "under half speed,                  20000,  4999,  10000, false",
        "at half the speed of a slow head,  20000,  1000,  2000,  true",
        "too far behind for that,           20001,  1000,  2000,  false",
        "far behind at half speed,          305000, 5000,  10000, true",
        "too far behind for that,           305001, 10000, 10000, false",
        "gaining half the time that passes, 305001, 15000, 10000, true",
        "twice as fast as the clock,        305001, 20000, 99000, true"
    })
    void edgesOfKeepingUp(String what, long behind, long moved, long headMoved, boolean keepsUp) {
        StragglerDetector detector = new StragglerDetector(RULES, 0);
        long own = 1_000_000;
        detector.keepsUp(own - moved, own + behind - headMoved, 50_000);
        assertThat(detector.keepsUp(own, own + behind, 60_000)).as(what).isEqualTo(keepsUp);
    }

    @Test
    void partitionThatWakesFarBehindGetsItsTimeToCatchUp() {
        StragglerDetector pace = new StragglerDetector(RULES, 0);
        pace.keepsUp(0, 0, 0);
        assertThat(pace.keepsUp(1, 9_000_000, 600_000)).isTrue();
        assertThat(pace.keepsUp(2, 9_003_000, 603_000)).isFalse();
    }

    @Test
    void partitionWaitsOnlyIfAheadInBothWindowsAndRecords() {
        assertThat(new SplitAlignment(RULES).isTooFar(9_000_000, 9000, 0)).isFalse();
        assertThat(new SplitAlignment(RULES).isTooFar(200_000, 900_000, 0)).isFalse();
        SplitAlignment lead = new SplitAlignment(RULES);
        assertThat(lead.isTooFar(1_000_000, 9000, 0)).isFalse();
        assertThat(lead.isTooFar(2_000_000, 18_000, 0)).isTrue();
        assertThat(lead.isTooFar(2_000_000, 18_000, 1_000_000)).isFalse();
    }
}
