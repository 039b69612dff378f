package io.github.flinkdbscan.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LatenessWatchTest {
    private static final TimeChoice SETTLED = TimeChoice.OPEN.withDelay(5000);

    /** Feeds twenty windows of 600 records, each of which needs the delay that the function gives. Returns the first stop. */
    private static Optional<String> stopIn(TimeChoice choice, IntToLongFunction needed) {
        LatenessWatch watch = new LatenessWatch(rulesWith(choice));
        return IntStream.range(0, 12_000)
                .mapToObj(i -> watch.add(100L * i, needed.applyAsLong(i), 0))
                .flatMap(Optional::stream)
                .findFirst();
    }

    @Test
    void recordsThatStayLateStopAJobUnlessTheUserChoseItsDelay() {
        IntToLongFunction fromTheTenthWindow = i -> i > 6000 && i % 20 == 0 ? 80_000 : 0;

        assertThat(stopIn(SETTLED, fromTheTenthWindow).orElseThrow())
                .contains("5% of the records are late; --max-delay 90s would have kept 99%", "--max-delay 5s to go on");
        assertThat(stopIn(TimeChoice.given(5000), fromTheTenthWindow)).isEmpty();
    }

    @Test
    void secondFileOfTheSameHourStopsItThoughItsTimeStandsStill() {
        LatenessWatch watch = new LatenessWatch(rulesWith(SETTLED));
        IntStream.range(0, 9000).forEach(i -> watch.add(400L * i, 0, 0));

        assertThat(IntStream.range(0, 9000)
                        .mapToObj(i -> watch.add(3_600_000, 3_600_000 - 400L * i, 0))
                        .flatMap(Optional::stream)
                        .findFirst()
                        .orElseThrow())
                .contains("--max-delay 1h");
    }

    @Test
    void burstsAndAFewStaleReportsDoNotStopIt() {
        assertThat(stopIn(SETTLED, i -> i / 600 % 4 < 3 && i % 2 == 0 ? 80_000 : 0))
                .isEmpty();
        assertThat(stopIn(SETTLED, i -> i % 200 == 0 ? 80_000 : 0)).isEmpty();
        assertThat(stopIn(SETTLED, i -> i % 20 == 0 ? 7_200_000 : 0)).isEmpty();
        assertThat(stopIn(SETTLED, i -> i % 5 == 0 ? 7_200_000 : 0)).isPresent();
    }

    private static TimeRules rulesWith(TimeChoice choice) {
        return new TimeRules(Windows.of(Duration.ofMinutes(1)), 0, 15_000, 0, TimeRules.NEVER, Long.MAX_VALUE, 0)
                .with(choice);
    }
}
