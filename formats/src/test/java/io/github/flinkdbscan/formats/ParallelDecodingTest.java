package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file that is large enough to be decoded on several cores reads as its parts do on one. */
class ParallelDecodingTest {
    private static final int PARTS = 40;
    private static final int LINES = 500;

    @TempDir
    Path folder;

    private List<ReadResult> read(String name, String text, String flags) throws IOException {
        return Choices.fromFile(
                Choices.options(flags),
                Files.writeString(folder.resolve(name), text.replace('\'', '"')),
                folder,
                new ArrayList<>());
    }

    private static Origin originOf(ReadResult result) {
        return result.reading() == null
                ? result.reject().origin()
                : result.reading().origin();
    }

    @Test
    void tableKeepsItsOrderLinesRejectsAndLaterHeaders() throws IOException {
        StringBuilder table = new StringBuilder();
        List<String> expected = new ArrayList<>();
        for (int part = 0, line = 1; part < PARTS; part++) {
            boolean turned = part % 2 == 1;
            table.append(turned ? "lon,lat,time,id\n" : "id,time,lat,lon\n");
            expected.addAll(part == 0 ? List.of() : List.of(line + " rejected"));
            line++;
            for (int row = 0; row < LINES; row++, line++) {
                String id = row % 50 == 7 ? "'v\n" + row + "'" : "v" + row;
                String lat = row % 97 == 96 ? "none" : part + ".5";
                table.append(String.join(
                                ",",
                                turned
                                        ? List.of("100", lat, "2024-01-01T00:00:00Z", id)
                                        : List.of(id, "2024-01-01T00:00:00Z", lat, "100")))
                        .append('\n');
                expected.add(line + " " + (lat.equals("none") ? "rejected" : lat));
                line += id.contains("\n") ? 1 : 0;
            }
        }
        List<ReadResult> results = read("in.csv", table.toString(), "");
        assertThat(results.stream()
                        .map(result -> originOf(result).line() + " "
                                + (result.reading() == null
                                        ? "rejected"
                                        : result.reading().position()[0]))
                        .toList())
                .isEqualTo(expected);
        assertNumberedInOrder(results);
    }

    @Test
    void linesOfSeveralPositionsAndOneTooLongToHoldKeepTheirOrder() throws IOException {
        StringBuilder lines = new StringBuilder();
        int ids = 0;
        for (int line = 0; line < PARTS * LINES; line++) {
            StringJoiner fixes = new StringJoiner(",", "{'fixes':[", "]}\n");
            for (int fix = line == 7000 ? 20_000 : 1 + line % 3; fix > 0; fix--) {
                fixes.add("{'id':'" + ids++ + "','time':'2024-01-01T00:00:00Z','lat':1.5,'lon':2.5}");
            }
            lines.append(fixes);
        }
        List<ReadResult> results = read("in.jsonl", lines.toString(), "");
        assertThat(results.stream().map(result -> result.reading().id()).toList())
                .isEqualTo(IntStream.range(0, ids).mapToObj(String::valueOf).toList());
        assertNumberedInOrder(results);
    }

    private static void assertNumberedInOrder(List<ReadResult> results) {
        assertThat(results.stream()
                        .mapToLong(result -> originOf(result).offset())
                        .toArray())
                .isEqualTo(LongStream.range(0, results.size()).toArray());
    }
}
