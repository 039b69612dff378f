package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that need no broker of the test's, as a user meets them. */
class CommandsITCase {
    @TempDir
    Path folder;

    @Test
    void demoRunsWithNoOpenClAndSaysSo() throws Exception {
        Path map = folder.resolve("demo.html");
        Path noDrivers = Files.createDirectory(folder.resolve("vendors"));
        try (Running demo = Product.start(Map.of("OCL_ICD_VENDORS", noDrivers.toString()), null, "demo --map", map)) {
            assertThat(demo.endsWith(0).out())
                    .contains(
                            "08:03:00Z  alert raised: 82 vehicles in North-west",
                            "08:08:00Z  alert cleared: 91 vehicles in North-west");
            assertThat(demo.out().lines().filter(line -> !line.contains("alert")))
                    .hasSize(12)
                    .allMatch(line ->
                            line.matches("2025.* 5000 points +[1-9]\\d* clusters +\\d+ noise +[\\d.]+ ms  JVM"));
            assertThat(demo.err()).contains("Using the JVM engine", "Read 60000 committed records");
        }
        assertThat(map).isNotEmptyFile();
    }

    @Test
    void versionIsThatOfTheArchive() throws Exception {
        assertThat(Product.run(0, "--version").out().strip())
                .isEqualTo("flink-dbscan " + System.getProperty("flinkdbscan.version"));
    }

    @Test
    void devicesTestsEachAndNamesItsChoice() throws Exception {
        assertThat(Product.run(0, "devices").out())
                .contains(Tools.openCl().name(), "self-test passed", "would use device");
    }

    @Test
    void brokerServesUntilItIsInterrupted() throws Exception {
        int port = Ports.free();
        try (Running broker = Product.start("broker --port " + port).says("listening")) {
            assertThat(InProcess.run(
                            1,
                            "stream --bootstrap-servers",
                            broker.out().strip(),
                            "--input-topic a --output-topic b",
                            Pings.RULE))
                    .contains("'a' does not exist");
            assertThat(Product.run(1, "broker --port " + port).err()).contains("port " + port + " can't be used");
            broker.interrupt();
        }
    }

    @Test
    void replayReadsStandardInputAndAccountsForEveryRow() throws Exception {
        Path input = Files.writeString(folder.resolve("in.csv"), """
                id,when,lat,lon,note
                =cmd(),2024-01-01 01:00,0,0,"a,b"
                007,2024-01-01 01:00,5,5,old
                007,2024-01-01 01:00:30,0,0,-1.5
                x,2024-01-01 01:00,121.4,31,
                y,soon,1,1,
                """);
        Path output = folder.resolve("out.csv");
        Path rejects = folder.resolve("rejects.jsonl");
        // A locale with other digits and a zone that is not UTC change nothing.
        try (Running replay = Product.start(
                Map.of("JAVA_OPTS", "-Duser.language=ar -Duser.country=EG -Duser.timezone=Asia/Tokyo"),
                input,
                "replay - --time when --window 1h --eps 0.01 --min-points 2 --latest-per-id --keep note --accept no_fix --engine jvm --output",
                output,
                "--rejects",
                rejects)) {
            assertThat(replay.endsWith(0).err())
                    .contains(
                            "looks like degrees",
                            "2 points, 1 clusters, 0 noise, 1 superseded",
                            "1 rejected as out_of_range; the first is standard input line 5",
                            "swapped?",
                            "1 rejected as malformed",
                            "one cluster");
        }
        assertThat(Files.readAllLines(output))
                .containsExactly(
                        "window_start,window_end,id,time,lat,lon,cluster,role,note",
                        "2024-01-01T01:00:00Z,2024-01-01T02:00:00Z,'=cmd(),2024-01-01T01:00:00Z,0.0,0.0,0,core,\"a,b\"",
                        "2024-01-01T01:00:00Z,2024-01-01T02:00:00Z,007,2024-01-01T01:00:30Z,0.0,0.0,0,core,-1.5");
        assertThat(Files.readAllLines(rejects).stream()
                        .map(line -> Product.json(line).at("/source/line").intValue()))
                .containsExactly(5, 6);
    }

    @Test
    void missingOpenClLibraryLeavesNothingStrayAmongTheResults() throws Exception {
        Files.createFile(folder.resolve("libOpenCL.so.1"));
        Files.createFile(folder.resolve("libOpenCL.so"));
        try (Running devices = Product.start(Map.of("LD_LIBRARY_PATH", folder.toString()), null, "devices")) {
            assertThat(devices.endsWith(0).out().lines())
                    .singleElement()
                    .asString()
                    .contains("no OpenCL library could be loaded");
        }
    }

    @Test
    void machineWhoseNameHasNoAddressIsToldTheCure() throws Exception {
        Path input = Files.write(folder.resolve("in.jsonl"), Pings.window(0, 5));
        try (Running replay = Product.start(
                Map.of("JAVA_OPTS", "-Djdk.net.hosts.file=" + Files.createFile(folder.resolve("hosts"))),
                null,
                "replay --engine jvm",
                input,
                Pings.RULE)) {
            assertThat(replay.endsWith(1).err())
                    .contains("add the line '127.0.0.1 "
                            + InetAddress.getLocalHost().getHostName() + "'");
        }
    }

    @Test
    void failedReplayLeavesItsFilesAsTheyWere() throws Exception {
        Path input = Files.write(folder.resolve("in.jsonl"), Pings.window(0, 5));
        Path output = Files.writeString(folder.resolve("out.jsonl"), "earlier");
        Path link = Files.createSymbolicLink(folder.resolve("link.jsonl"), input);
        assertThat(InProcess.run(2, "replay", input, Pings.RULE, "--output", link))
                .contains("is an input");
        assertThat(InProcess.run(1, "replay", input, Pings.RULE, "--engine jvm --max-points 4 --output", output))
                .contains("5 rejected as too_large", "no record could be clustered");
        assertThat(output).hasContent("earlier");
        assertThat(folder.toFile().list()).hasSize(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | --window 5m --eps 5                             | --min-points
            2 | --window 5 --eps 5 --min-points 2               | --window '5' is not a duration
            2 | --window 5m --eps -1 --min-points 2             | eps is -1.0
            2 | --window 5m --eps 5 --min-points 2 --tile-size 9 | the smallest that works is 10.0 m
            1 | --window 5m --eps 5 --min-points 2              | absent.csv: no such file
            """)
    void mistakeIsNamedInOneMessage(int status, String flags, String message) throws Exception {
        assertThat(InProcess.run(status, "replay absent.csv", flags))
                .contains(message)
                .doesNotContain("Exception");
    }
}
