package io.github.flinkdbscan.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.NamedValues;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.kafka.time.Delays;
import io.github.flinkdbscan.operator.Total;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");

    private static final InputTraits GPS = new InputTraits(true, true, null);

    @Test
    void classicMistakesAreNamed() {
        assertThat(warnings(NOW, -74, 40.7, 2, 1)).singleElement().asString().contains("look swapped");
        assertThat(warnings(NOW, 0, 0, 2, 1))
                .singleElement()
                .asString()
                .contains("20 points are at (0, 0)", "--reject-zero");
        assertThat(warnings(NOW, 40.7, -74, 0, 20)).singleElement().asString().contains("every point is noise");
        assertThat(warnings(NOW, 40.7, -74, 1, 0)).singleElement().asString().contains("one cluster");
        assertThat(warnings(Instant.ofEpochSecond(59), 40.7, -74, 2, 1))
                .singleElement()
                .asString()
                .contains("1970");
        assertThat(warnings(NOW, 40.7, -74, 2, 1)).isEmpty();
    }

    @Test
    void boundedRunFailsUnlessEachRecordIsAccountedFor() {
        InputStats stats = new InputStats();
        IntStream.range(0, 10).forEach(i -> stats.add(Reading.plain(NOW, new double[] {1, 2}, "a"), GPS));
        LongFunction<Report> clustering = records -> new Report(
                Map.of("stats", stats, Total.RECORDS.accumulator(), records, Total.SUPERSEDED.accumulator(), 3L));

        assertThatCode(clustering.apply(7)::requireAllAccountedFor).doesNotThrowAnyException();
        assertThatThrownBy(clustering.apply(2)::requireAllAccountedFor)
                .hasMessageContaining("10 records came in, but 5 were");
        stats.onReading(true);
        assertThatCode(clustering.apply(2)::requireAllAccountedFor)
                .as("a job that was stopped with windows open")
                .doesNotThrowAnyException();
    }

    @Test
    void swappedAxesAreToldByTheKindOfFailureAndNotByItsWords() {
        Function<BadRecord, Set<String>> warnings = problem -> {
            InputStats stats = new InputStats();
            ReadFailure failure = ReadFailure.of(problem, new Origin(0, 0, 0), null);
            stats.add(failure, GPS);
            stats.add(failure.reject());
            return new Report(Map.of("stats", stats)).warnings(Set.of()).keySet();
        };
        assertThat(warnings.apply(BadRecord.swapped("latitude 121"))).containsExactly("swapped");
        assertThat(warnings.apply(BadRecord.missing("the fields are 'swapped?")))
                .isEmpty();
    }

    @Test
    void adviceNamesTheIdleTimeoutWhereASilenceClosedTheWindow() {
        Delays delays = new Delays();
        IntStream.range(0, 400).forEach(i -> delays.add(0, i < 200 ? 0 : 20_000));
        assertThat(delays.advice())
                .contains(
                        "50% of the records are late, as their windows closed during a silence; --idle-timeout 30s would have kept 99%");
        IntStream.range(0, 100).forEach(i -> delays.add(7000, 0));
        assertThat(delays.advice().orElseThrow())
                .endsWith("--max-delay 10s and --idle-timeout 30s would have kept 99%");
    }

    @Test
    void adviceIsTheLeastDelayThatKeeps99In100() {
        Delays delays = new Delays();
        IntStream.range(0, 99).forEach(i -> delays.add(0, 0));
        delays.add(3_600_000_000L, 0);
        assertThat(delays.advice()).isEmpty();
        IntStream.range(0, 100).forEach(i -> delays.add(i < 99 ? 60_000 : 60_001, 0));
        assertThat(delays.advice()).contains("51% of the records are late; --max-delay 1m would have kept 99%");
        IntStream.range(0, 100).forEach(i -> delays.add(3_600_000_000L, 0));
        assertThat(delays.advice().orElseThrow()).contains("no --max-delay up to a day");
    }

    private static Collection<String> warnings(Instant time, double lat, double lon, long clusters, long noise) {
        InputStats stats = new InputStats();
        IntStream.range(0, 20)
                .forEach(i -> stats.add(
                        new Reading(
                                time,
                                new double[] {lat, lon},
                                0,
                                null,
                                null,
                                null,
                                NamedValues.NONE,
                                new Origin(0, i, i),
                                null),
                        GPS));
        return new Report(Map.of(
                        "tally",
                        stats,
                        Total.WINDOWS.accumulator(),
                        1L,
                        Total.POINTS.accumulator(),
                        20L,
                        Total.CLUSTERS.accumulator(),
                        clusters,
                        Total.MOST_CLUSTERS.accumulator(),
                        clusters,
                        Total.NOISE.accumulator(),
                        noise))
                .warnings(Set.of())
                .values();
    }
}
