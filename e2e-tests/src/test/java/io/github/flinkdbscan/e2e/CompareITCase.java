package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.jobs.compare.Comparison;
import io.github.flinkdbscan.operator.testing.OutputDiff;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code compare} and {@code replay --expect}. */
class CompareITCase {
    private static final List<String> ENDINGS = List.of(".csv", ".tsv.gz", ".parquet", ".geojson");

    @TempDir
    Path folder;

    /** Empty if they are the same. */
    private String difference(String first, String second) throws IOException {
        OutputDiff diff = Comparison.of(folder.resolve(first), folder.resolve(second), second, folder);
        assertThat(diff.toString()).doesNotContain(": 0 records");
        return diff.isSame() ? "" : diff.toString();
    }

    /** With ids and keys that a table must quote or guard, times finer than Parquet's, kept fields and a reject. */
    private Path pings() throws IOException {
        List<String> ids = List.of("=1+1", "007", "7", " a,\\\"b\\\"", "#1", "[1,2]", "é");
        List<String> pings = Pings.windows(0, 3, 150);
        return Files.write(
                folder.resolve("in.jsonl"),
                Stream.concat(
                                IntStream.range(0, pings.size())
                                        .mapToObj(i -> pings.get(i)
                                                .replace("\"v" + i % 7 + "\"", "\"" + ids.get(i % 7) + "\"")
                                                .replace("00Z", i % 150 == 1 ? "00123456Z" : "00Z")
                                                .replace(
                                                        "}",
                                                        ",\"route\":\"" + (i % 9 == 0 ? "-x" : "1.50") + "\",\"speed\":"
                                                                + i % 3 + ",\"role\":\"r\"}")),
                                Stream.of("broken"))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--eps 100", "--eps 0.001 --coordinates lat,lon"})
    void everyKindOfOutputIsTheSameInEveryFormat(String space) throws Exception {
        List<String> kinds = List.of("output", "summaries", "alerts", "totals", "rejects");
        List<String> endings = space.contains("coordinates") ? List.of(".csv") : ENDINGS;
        for (String ending :
                Stream.concat(Stream.of(".jsonl"), endings.stream()).toList()) {
            InProcess.run(
                    0,
                    "replay",
                    pings(),
                    space,
                    "--engine jvm --window 1m --min-points 3 --id id --key route --keep role,speed --within speed=1 --track ids --members --alert-after 1m",
                    kinds.stream()
                            .flatMap(kind -> Stream.of("--" + kind, folder.resolve(kind + ending)))
                            .toList());
        }
        for (String kind : kinds) {
            for (String ending : endings) {
                assertThat(difference(kind + ".jsonl", kind + ending)).isEmpty();
            }
        }
        assertThatThrownBy(() -> difference("output.jsonl", "alerts.csv"))
                .hasMessageContainingAll("has assignments", "has alerts");
        assertThatThrownBy(() -> difference("output.jsonl", "in.jsonl"))
                .hasMessageContainingAll("in.jsonl", "line 1", "no output of");
    }

    @Test
    void orderDoesNotCountAndOnlyTrueChangesAreTold() throws Exception {
        List<String> pings = new ArrayList<>(Pings.windows(0, 2, 400));
        Path input = Files.write(folder.resolve("in.jsonl"), pings);
        Path golden = folder.resolve("golden.csv");
        Object[] replay = {"replay", input, Pings.RULE, "--engine jvm --expect", golden};
        assertThat(InProcess.run(2, replay)).contains("write it with --update");
        InProcess.run(0, replay, "--update");
        Collections.reverse(pings);
        Files.write(input, pings);
        assertThat(Product.run(0, replay).out()).contains("are the same: 800 records in 2 windows");

        // A new cluster in the south takes the number 0, and so moves every other.
        IntStream.range(0, 4).forEach(i -> pings.add(Pings.at("new" + i, Pings.START, -1, 30)));
        Files.write(input, pings);
        String before = Files.readString(golden);
        assertThat(Product.run(1, replay).out().lines().filter(line -> !line.startsWith("    ")))
                .containsExactly(
                        "From " + golden + " to this run, in 1 of 2 windows:",
                        "  4 records only in this run",
                        "  1 cluster born");
        assertThat(golden).hasContent(before);
        assertThat(InProcess.run(2, replay, "--output", golden)).contains("would be overwritten");
    }

    /** Each file is about as large as the heap. */
    @Test
    void memoryIsBoundedByAWindow() throws Exception {
        Path file = folder.resolve("large.jsonl");
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int point = 0; point < 200_000; point++) {
                Instant start = Pings.START.plusSeconds(point % 500 * 60);
                out.write("{\"window_start\":\"" + start + "\",\"window_end\":\"" + start.plusSeconds(60)
                        + "\",\"id\":\"" + String.valueOf(point).repeat(30)
                        + "\",\"lat\":1.5,\"lon\":2.5,\"cluster\":0,\"role\":\"core\"}\n");
            }
        }
        try (Running compare = Product.start(Map.of("JAVA_OPTS", "-Xmx64m"), null, "compare", file, file)) {
            assertThat(compare.endsWith(0).out()).contains("200000 records in 500 windows");
        }
    }

    @Test
    void knownFormatThatIsNotWrittenIsRefusedWithTheNearest() throws Exception {
        assertThat(InProcess.run(2, "replay", pings(), Pings.RULE, "--output", folder.resolve("a.GPKG")))
                .contains(".gpkg files are not written; the nearest format is .geojson");
        assertThat(folder.resolve("a.GPKG")).doesNotExist();
    }
}
