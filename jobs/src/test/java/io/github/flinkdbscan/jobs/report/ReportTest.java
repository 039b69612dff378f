package io.github.flinkdbscan.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.kafka.time.Delays;
import io.github.flinkdbscan.operator.Total;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");

    private static final Sources SOURCES = new Sources(null, List.of("in.csv"));

    @Test
    void adviceIsOnlyForAJobThatExpectsClusters() {
        assertThat(ofOneWindow(0, 20).advice(false).values())
                .singleElement()
                .asString()
                .startsWith("warning: every point is noise");
        assertThat(ofOneWindow(1, 0).advice(false).values())
                .singleElement()
                .asString()
                .contains("one cluster")
                .doesNotContain("warning");
        assertThat(ofOneWindow(2, 1).advice(false)).isEmpty();
        assertThat(ofOneWindow(0, 20).advice(true)).isEmpty();
    }

    @Test
    void boundedRunFailsUnlessEachRecordIsAccountedFor() {
        InputStats stats = new InputStats();
        IntStream.range(0, 10).forEach(i -> stats.add(Reading.plain(NOW, new double[] {1, 2}, "a")));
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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a few are not too many            | 5    | 5   | malformed        | ''
        unless they are most of the input | 1    | 5   | malformed        | 5 of 6 records
        more than a few, and than 5%      | 113  | 6   | malformed        | 6 of 119 records
        exactly 5%                        | 114  | 6   | malformed        | ''
        no fix is no fault                | 1    | 900 | no fix           | ''
        nor is a record with no position  | 20   | 80  | without position | ''
        unless nearly all have none       | 10   | 90  | without position | 90 of 100 records
        one that is ambiguous is too many | 1000 | 1   | ambiguous        | rejected as ambiguous
        one long record is not            | 1000 | 1   | too long         | ''
        """)
    void runStandsUnlessItHasRejectedTooMuch(String what, int good, int bad, String kind, String doubt)
            throws IOException {
        BadRecord problem = Map.of(
                        "malformed",
                        BadRecord.malformed("x"),
                        "no fix",
                        BadRecord.noFix("x"),
                        "without position",
                        BadRecord.missing("x").withoutPosition(),
                        "ambiguous",
                        BadRecord.ambiguous(Doubt.of(Rule.ENCODING, "x")),
                        "too long",
                        BadRecord.tooLarge("x"))
                .get(kind);
        Report report = Report.ofReading(
                results -> {
                    IntStream.range(0, good).forEach(i -> results.accept(Reading.plain(NOW, new double[] {1, 2}, "a")));
                    IntStream.range(0, bad)
                            .forEach(i -> results.accept(ReadFailure.of(problem, Origin.of(0, i, i, -1), null)));
                },
                reading -> {});

        assertThat(report.doubts(Checks.USUAL, SOURCES))
                .hasSize(doubt.isEmpty() ? 0 : 1)
                .allMatch(found ->
                        found.message().contains(doubt) && found.message().endsWith("--accept rejects"));
        assertThat(report.doubts(Checks.USUAL.settling(Rule.REJECTS), SOURCES)).isEmpty();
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

    private static Report ofOneWindow(long clusters, long noise) {
        return new Report(Map.of(
                Total.WINDOWS.accumulator(),
                1L,
                Total.POINTS.accumulator(),
                20L,
                Total.CLUSTERS.accumulator(),
                clusters,
                Total.MOST_CLUSTERS.accumulator(),
                clusters,
                Total.NOISE.accumulator(),
                noise));
    }
}
