package io.github.flinkdbscan.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.formats.doubt.Rule;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.reading.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** Each rule finds its kind of fault, and its advice cures it. */
class DoubtsTest {
    @TempDir
    Path folder;

    static Stream<MisreadCases.Case> cases() throws IOException {
        return new MisreadCases().all();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void suggestedCommandReadsThePlainPositions(MisreadCases.Case misread) throws IOException {
        Path file = Files.write(folder.resolve("in.csv"), misread.lines());
        JsonNode inspection = Inspected.json(arguments(file, misread.options()));
        assertThat(Inspected.rules(inspection))
                .as(inspection.get("doubts").toString())
                .isEqualTo(misread.rule().isEmpty() ? List.of() : List.of(misread.rule()));
        List<String> next = Inspected.words(inspection.get("next"));
        List<String> advised = next.subList(3, next.size());
        assertThat(Inspected.rules(Inspected.json(arguments(file, advised))))
                .as(advised.toString())
                .isEmpty();
        if (misread.hasRightAdvice()) {
            assertThat(read(file, advised))
                    .as(advised.toString())
                    .containsExactlyElementsOf(new MisreadCases()
                            .fixes.stream()
                                    .map(fix -> shown(fix.id(), fix.time(), fix.lat(), fix.lon()))
                                    .toList());
        }
    }

    /** Where a doubt offers several readings, whichever the user picks must run, and end the doubt. */
    @ParameterizedTest
    @MethodSource("cases")
    void everyAdviceSettlesItsDoubt(MisreadCases.Case misread) throws IOException {
        Path file = Files.write(folder.resolve("in.csv"), misread.lines());
        for (JsonNode advice :
                Inspected.json(arguments(file, misread.options())).at("/doubts/0/advice")) {
            List<String> options = new ArrayList<>(Inspected.words(advice));
            boolean replaces = options.contains("--position")
                    || options.contains("--coordinates")
                    || options.contains("--time-zone");
            options.addAll(0, replaces ? List.of() : misread.options());
            JsonNode settled = Inspected.json(arguments(file, options));
            assertThat(Inspected.rules(settled)).as(options.toString()).doesNotContain(misread.rule());
            assertThat(settled.at("/records/usable").intValue())
                    .as(options.toString())
                    .isGreaterThanOrEqualTo(12);
        }
    }

    @Test
    void everyRuleHasACaseAndARowInTheManual() throws IOException {
        List<String> rules = Arrays.stream(Rule.values()).map(Rule::word).toList();
        assertThat(cases().map(MisreadCases.Case::rule)).containsAll(rules);
        assertThat(Files.readString(Path.of("../docs/inspecting.md")))
                .contains(rules.stream().map(rule -> "| `" + rule + "` |").toList());
    }

    @Test
    void noRuleFiresOnTheSoundFeeds() throws IOException {
        List<String> fired = new ArrayList<>();
        try (Stream<Path> feeds = Files.list(Inspected.FEEDS)) {
            for (Path feed : feeds.filter(path -> !path.toString().matches(".*\\.(hex|avsc)"))
                    .toList()) {
                Inspected.rules(Inspected.json(List.of(feed.toString()))).stream()
                        .filter(rule -> !rule.equals("unreadable"))
                        .forEach(rule -> fired.add(feed.getFileName() + ": " + rule));
            }
        }
        assertThat(fired).containsExactly("excel-serial.csv: other_epoch");
    }

    @Test
    void filesOfOneVehicleEachAreJudgedTogether() throws IOException {
        List<String> lines = cases().filter(misread -> misread.name().equals("week roll-over"))
                .findFirst()
                .orElseThrow()
                .lines();
        for (int vehicle = 1; vehicle <= 7; vehicle++) {
            Files.write(
                    folder.resolve(vehicle + ".csv"),
                    List.of(lines.get(0), lines.get(vehicle), lines.get(vehicle + 7)));
        }
        assertThat(Inspected.rules(Inspected.json(List.of(folder.toString())))).containsExactly("stray_clock");
    }

    @Test
    void adviceOnAFlagKeepsTheFilesThatLackIt() throws IOException {
        Files.copy(Inspected.FEEDS.resolve("plain.csv"), folder.resolve("a.csv"));
        Files.writeString(folder.resolve("b.csv"), "id,time,lat,lon,valid\nn,2025-03-18T09:30:51Z,47.3,-21.4,0\n");
        List<String> advice =
                Inspected.words(Inspected.json(List.of(folder.toString())).at("/doubts/0/advice/0"));
        assertThat(Inspected.json(arguments(folder, advice)).get("records").toString())
                .contains("\"usable\":14,\"filtered\":1");
    }

    private static List<String> arguments(Path file, List<String> options) {
        return Stream.concat(Stream.of(file.toString()), options.stream()).toList();
    }

    /** Each different reading once. */
    private Set<String> read(Path file, List<String> options) throws IOException {
        InputFlags flags = new InputFlags();
        new CommandLine(flags).setUnmatchedArgumentsAllowed(true).parseArgs(options.toArray(String[]::new));
        Set<String> readings = new LinkedHashSet<>();
        InputFile.readAll(
                new Inputs(List.of(file), folder, note -> {}).survey(flags.options(true, false, null)), result -> {
                    if (result instanceof Reading reading) {
                        readings.add(shown(reading.id(), reading.time(), reading.position()[0], reading.position()[1]));
                    }
                });
        return readings;
    }

    private static String shown(String id, Instant time, double lat, double lon) {
        return String.format(Locale.ROOT, "%s %s %.6f %.6f", id, time, lat, lon);
    }
}
