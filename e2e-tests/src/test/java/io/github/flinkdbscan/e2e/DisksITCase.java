package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Replays whose folders, disks, pipes or heap are not as one would wish. */
class DisksITCase {
    private static final String RULE = Pings.RULE + " --engine jvm";

    @TempDir
    Path folder;

    /** In the script, $0 is the launcher and $1 the test's folder. */
    private Running inShell(String script, String javaOptions) throws IOException {
        return new Running(
                List.of(
                        "bash",
                        "-o",
                        "pipefail",
                        "-c",
                        "cd \"$1\" && " + script,
                        Product.HOME.resolve("flink-dbscan").toString(),
                        folder.toString()),
                Map.of("JAVA_OPTS", String.join(" ", Running.QUICK_JVM) + " " + javaOptions),
                null);
    }

    @Test
    void sameCommandTwiceOnAFolderThatHoldsItsOutputGivesTheSameAnswer() throws Exception {
        List<String> records = new ArrayList<>(Pings.window(0, 100));
        records.add(Pings.at("off", Pings.START, 95, 0));
        Files.write(folder.resolve("in.jsonl"), records);
        Set<String> totals = new HashSet<>();
        for (String ending : List.of("jsonl", "csv", "parquet", "geojson", "tsv.gz", "jsonl")) {
            String told = InProcess.run(
                    0,
                    "replay",
                    folder,
                    RULE,
                    "--track ids --output",
                    folder.resolve("out." + ending),
                    "--summaries",
                    folder.resolve("summaries." + ending),
                    "--rejects",
                    folder.resolve("rejects." + ending),
                    "--map",
                    folder.resolve("map.html"));
            assertThat(told).contains("Reading 1 file.", "1 rejected as out_of_range");
            assertThat(told.contains("is output of flink-dbscan")).isEqualTo(!totals.isEmpty());
            totals.add(told.replaceAll("(?s).*\n(1 windows, .*? noise).*", "$1"));
        }
        assertThat(totals).singleElement().asString().startsWith("1 windows, 100 points");
        assertThat(InProcess.run(2, "replay", folder, RULE, "--output", folder.resolve("in.jsonl")))
                .contains("is an input");
    }

    @Test
    void closedStandardOutputIsNoErrorAndTheFilesAreWritten() throws Exception {
        Files.write(folder.resolve("in.jsonl"), Pings.window(0, 5000));
        try (Running replay = inShell("\"$0\" replay in.jsonl " + RULE + " --summaries s.csv | head -1", "")) {
            assertThat(replay.endsWith(0).out().lines()).hasSize(1);
            assertThat(replay.err()).contains("5000 points").doesNotContain("error");
        }
        assertThat(folder.resolve("s.csv")).isNotEmptyFile();
    }

    /** A limit on the size of files fails a write as a full disk does, and needs no root. */
    @Test
    void fullDiskIsNamedWithWhatMovesIt() throws Exception {
        Path input = Files.write(folder.resolve("in.jsonl"), Pings.window(0, 5000));
        assertThat(InProcess.run(1, "replay", input, RULE, "--output /dev/full"))
                .contains("/dev/full can't be written: No space left", "with --output");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("in.zip")))) {
            zip.putNextEntry(new ZipEntry("in.jsonl"));
            Files.copy(input, zip);
        }
        Path temporary = Files.createDirectory(folder.resolve("temporary"));
        for (String source : List.of("in.zip", "- < in.jsonl")) {
            try (Running replay = inShell("ulimit -f 100 && \"$0\" tune " + source, "-Djava.io.tmpdir=" + temporary)) {
                assertThat(replay.endsWith(1).err())
                        .contains("error: the temporary folder " + temporary, "-Djava.io.tmpdir=DIR")
                        .doesNotContain("in.zip");
            }
        }
    }

    @Test
    void giantLinesAreRejectsUnderASmallHeap() throws Exception {
        byte[] mebibyte = "x".repeat(1 << 20).getBytes(StandardCharsets.UTF_8);
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("in.jsonl.gz")))) {
            for (int size : new int[] {31, 320}) {
                out.write((String.join("\n", Pings.window(size, 5)) + "\n{\"id\":\"").getBytes(StandardCharsets.UTF_8));
                for (int i = 0; i < size; i++) {
                    out.write(mebibyte);
                }
                out.write("\"}\n".getBytes(StandardCharsets.UTF_8));
            }
        }
        try (Running replay = inShell("\"$0\" replay in.jsonl.gz " + RULE, "-Xmx128m -Xmn40m")) {
            assertThat(replay.endsWith(0).err()).contains("10 points", "2 rejected as too_large");
        }
    }
}
