package io.github.flinkdbscan.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

class ConfigTest {
    private static final String JOB = """
            # The job.
            bootstrap-servers = localhost:9092
            input-topic: pings
            --output-topic clusters
            window=1m
            eps = 100m
            min-points = 4
            latest-per-id
            no-borders = false
            within = time=60s
            within = COG=30deg
            where = 'a' == kind + 'b'
            delimiter = " "
            exclude = areas/depots.geojson
            parallelism = 64
            max-delay = 9s
            output = out.csv
            state.backend.type = rocksdb
            """;

    @TempDir
    Path folder;

    private CommandSpec parsed(Object command, byte[] settings, String... arguments) throws IOException {
        CommandLine line = Usage.commandLine(command);
        Path file = Files.write(folder.resolve("job.conf"), settings);
        line.parseArgs(Stream.concat(Arrays.stream(arguments), Stream.of("--config", file.toString()))
                .toArray(String[]::new));
        return line.getCommandSpec();
    }

    private CommandSpec parsed(Object command, String settings, String... arguments) throws IOException {
        return parsed(command, settings.getBytes(StandardCharsets.UTF_8), arguments);
    }

    private static String valueOf(CommandSpec command, String flag) {
        return String.valueOf(command.findOption(flag).<Object>getValue());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void streamTakesEveryFormOfLineAsWindowsSavesIt(String charset) throws IOException {
        CommandSpec stream = parsed(new StreamCommand(), ("\uFEFF" + JOB.replace("\n", "\r\n")).getBytes(charset));
        assertThat(Stream.of(
                                "--input-topic",
                                "--output-topic",
                                "--latest-per-id",
                                "--no-borders",
                                "--within",
                                "--where",
                                "--delimiter",
                                "-D")
                        .map(flag -> valueOf(stream, flag)))
                .containsExactly(
                        "pings",
                        "clusters",
                        "true",
                        "false",
                        "[time=60s, COG=30deg]",
                        "['a' == kind + 'b']",
                        " ",
                        "{state.backend.type=rocksdb}");
        assertThat(valueOf(stream, "--exclude")).isEqualTo("[" + folder.resolve("areas/depots.geojson") + "]");
    }

    @Test
    void flagsWinAndAReplayPassesOverWhatIsTheClusters() throws IOException {
        CommandSpec replay =
                parsed(new ReplayCommand(), JOB, "in.csv", "--eps=5", "--within", "SOG=2", "--latest-per-id=false");
        assertThat(Stream.of("--window", "--eps", "--within", "--latest-per-id", "--parallelism", "-D", "--max-delay")
                        .map(flag -> valueOf(replay, flag)))
                .containsExactly("1m", "5", "[SOG=2]", "false", "null", "{}", "null");
        assertThat(valueOf(parsed(new CaptureCommand(), JOB, "--output", "case"), "--output"))
                .isEqualTo("case");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "min_points = 4 | there is no setting 'min_points'; is it min-points?",
                "eps =          | eps has no value",
                "members = yes  | members is true or false",
                "config = other | --config is only for the command line",
                "[job]          | is not a name and a value"
            })
    void wrongLineIsNamed(String line, String complaint) {
        assertThatThrownBy(() -> parsed(new StreamCommand(), "\n" + line))
                .isInstanceOf(ParameterException.class)
                .hasMessageContainingAll("job.conf: line 2", complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "totals = ../notes.txt         | a capture can't set 'totals'",
                "rejects = rejects.csv         | a capture can't set 'rejects'",
                "io.tmp.dirs = /home           | a capture can't set 'io.tmp.dirs'",
                "exclude = ../notes.txt        | exclude names no file inside the capture",
                "zones = link                  | zones names no file inside the capture",
                "key-settings = /etc/passwd    | key-settings names no file inside the capture"
            },
            quoteCharacter = '"')
    void captureGivesOnlyWhatCaptureSavesAndOnlyItsOwnFiles(String line, String complaint) throws IOException {
        Path capture = Files.createDirectory(folder.resolve("case"));
        Files.createSymbolicLink(capture.resolve("link"), Files.writeString(folder.resolve("notes.txt"), "mine"));
        Files.writeString(capture.resolve("capture.json"), "{}");
        Files.writeString(capture.resolve("settings.conf"), "window = 1m\n" + line);

        assertThatThrownBy(() -> parsed(new ReplayCommand(), JOB, capture.toString()))
                .isInstanceOf(ParameterException.class)
                .hasMessageContaining("settings.conf: line 2: " + complaint);
    }

    @Test
    void everyOptionOfOneCommandIsKnownToTheOthers() {
        Set<String> stream = new CommandLine(new StreamCommand())
                .getCommandSpec()
                .optionsMap()
                .keySet();
        assertThat(new CommandLine(new CaptureCommand()).getCommandSpec().optionsMap())
                .containsKeys(stream.toArray(String[]::new));
        assertThat(new CommandLine(new ReplayCommand())
                        .getCommandSpec().optionsMap().keySet().stream().filter(flag -> !stream.contains(flag)))
                .containsExactlyInAnyOrderElementsOf(ConfigFlag.REPLAYS_OWN);
    }

    @Test
    void anyBytesAreSettingsOrAComplaintAndAWrittenValueComesBack() {
        SplittableRandom random = new SplittableRandom(1);
        String alphabet = "a=: '\"#\t-.é|\n";
        for (int trial = 0; trial < 5000; trial++) {
            byte[] bytes = JOB.getBytes(StandardCharsets.UTF_8);
            random.ints(3, 0, bytes.length).forEach(at -> bytes[at] = (byte) random.nextInt(256));
            try {
                assertThat(ConfigFile.parse(bytes)).isNotEmpty();
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageMatching("line \\d+ is not .*");
            }
            String value = random.ints(1 + random.nextInt(5), 0, alphabet.length())
                    .mapToObj(at -> alphabet.substring(at, at + 1))
                    .collect(Collectors.joining());
            assertThat(ConfigFile.parse(ConfigFile.lineOf("name", value).getBytes(StandardCharsets.UTF_8)))
                    .containsExactly(new ConfigFile.Setting(1, "name", value));
        }
    }
}
