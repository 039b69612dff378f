package io.github.flinkdbscan.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.Reading;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
        Path file = Files.write(folder.resolve("in.csv"), misread.lines(), StandardCharsets.ISO_8859_1);
        JsonNode inspection = Inspected.json(arguments(file, misread.options()));
        assertThat(Inspected.rules(inspection))
                .as(inspection.get("doubts").toString())
                .isEqualTo(misread.rule().isEmpty() ? List.of() : List.of(misread.rule()));
        List<String> next = Inspected.words(inspection.get("next"));
        List<String> advised = next.subList(3, next.size());
        assertThat(Inspected.rules(Inspected.json(arguments(file, advised))))
                .as(advised.toString())
                .isEqualTo(inspection.at("/doubts/0/advice").isEmpty() ? Inspected.rules(inspection) : List.of());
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
        Path file = Files.write(folder.resolve("in.csv"), misread.lines(), StandardCharsets.ISO_8859_1);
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

    @ParameterizedTest
    @MethodSource("cases")
    void acceptingItsRuleEndsADoubt(MisreadCases.Case misread) throws IOException {
        Path file = Files.write(folder.resolve("in.csv"), misread.lines(), StandardCharsets.ISO_8859_1);
        List<String> options = new ArrayList<>(misread.options());
        options.addAll(List.of("--accept", misread.rule().isEmpty() ? "no_fix" : misread.rule()));

        assertThat(Inspected.rules(Inspected.json(arguments(file, options)))).doesNotContain(misread.rule());
    }

    /** The sample is 50,000 records here, and these come after it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        n,2025-03-18T09:31:00Z,0,0,true          | '' | 4 rejected as no_fix
        n,2025-03-18T09:31:00Z,47.2,-21.5,false  | '' | 4 rejected as no_fix
        n#,2025-03-18T09:31:00Z,1,1,true         | placeholder | lat != 1
        n,2005-08-02T09:31:00Z,47.2,-21.5,true   | stray_clock | roll-over
        n,2025-03-18T09:31:00,47.2,-21.5,true    | rejects     | --time-zone
        \u00E9,2025-03-18T09:31:00Z,47.2,-21.5,true | rejects  | --encoding
        n,2025-03-18T09:31:00Z,47.#,-21.5,true   | shared_id   | --id
        """)
    void faultThatBeginsAfterTheSampleIsFound(String row, String rule, String told) throws IOException {
        Stream<String> sound = IntStream.range(0, 51_000)
                .mapToObj(i -> "v" + i % 1000 + ","
                        + Instant.parse("2025-03-18T09:00:00Z").plusSeconds(i / 50) + "," + (47 + i % 1000 / 1e4)
                        + ",-21." + (5000 + i / 1000) + ",true");
        Path file = Files.write(
                folder.resolve("in.csv"),
                Stream.of(
                                Stream.of("id,time,lat,lon,valid"),
                                sound,
                                IntStream.range(0, 4).mapToObj(n -> row.replace("#", "0" + n)))
                        .flatMap(lines -> lines)
                        .toList(),
                StandardCharsets.ISO_8859_1);

        JsonNode inspection = Inspected.json(arguments(file, List.of("--latest-per-id")));

        assertThat(String.join("", Inspected.rules(inspection))).isEqualTo(rule);
        assertThat(inspection.toString()).contains(told);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        date,uhrzeit   | yyyy-MM-dd,HH:mm:ss       | --time date,uhrzeit
        date,reading   | yyyy-MM-dd,h:mm:ss a      | --time date,reading
        date,klo       | yyyy-MM-dd,HH.mm.ss       | --time date,klo
        date,quand     | yyyy-MM-dd,HH'h'mm        | --time date,quand
        time,tz        | yyyy-MM-dd HH:mm:ss,xxx   | --time time,tz
        """)
    void adviceIsTheSimplestOptionThatWorks(String header, String pattern, String advice) throws IOException {
        Path file = Files.write(
                folder.resolve("in.csv"),
                Stream.concat(
                                Stream.of(header + ",lat,lon"),
                                new MisreadCases()
                                        .fixes.stream().map(fix -> fix.at(pattern, "+02:00") + "," + fix.place()))
                        .toList());

        assertThat(Inspected.words(Inspected.json(List.of(file.toString())).at("/doubts/0/advice/0")))
                .containsExactly(advice.split(" "));
    }

    @Test
    void everyRuleHasACaseAndARowInTheManual() throws IOException {
        List<String> rules = Arrays.stream(Rule.values()).map(Rule::word).toList();
        // These need more than one file or a whole run, so RightOrStopITCase has them.
        Stream<String> ofRuns = Stream.of("no_fix", "key_spelling", "area", "left_out", "rejects");
        assertThat(Stream.concat(cases().map(MisreadCases.Case::rule), ofRuns)).containsAll(rules);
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

    @ParameterizedTest
    @CsvSource({
        "1742290251, mixed_zones",
        "1742290251000, mixed_zones",
        "2025-03-18T09:30:51Z, mixed_zones",
        "20250318093051, ''"
    })
    void fileOfLocalTimesIsDoubtedBesideOneThatNeedsNoZone(String time, String rule) throws IOException {
        Files.writeString(folder.resolve("a.csv"), "id,time,lat,lon\nm,2025-03-18 10:30:50,47.3,-21.4\n");
        Files.writeString(
                folder.resolve("b.jsonl"),
                "{\"id\":\"n\",\"lat\":47.3,\"lon\":-21.4,\"time\":" + (time.contains(":") ? "\"" + time + "\"" : time)
                        + "}\n");

        assertThat(String.join("", Inspected.rules(Inspected.json(List.of(folder.toString())))))
                .isEqualTo(rule);
    }

    @Test
    void adviceOnAFlagKeepsTheFilesThatLackIt() throws IOException {
        Files.copy(Inspected.FEEDS.resolve("plain.csv"), folder.resolve("a.csv"));
        Files.writeString(
                folder.resolve("b.csv"),
                "id,time,lat,lon,mode\nn,2025-03-18T09:30:51Z,47.3,-21.4,1\nm,2025-03-18T09:30:52Z,47.31,-21.4,3\nm,2025-03-18T09:30:53Z,47.31,-21.4,3\n");
        List<String> advice =
                Inspected.words(Inspected.json(List.of(folder.toString())).at("/doubts/0/advice/0"));
        assertThat(Inspected.json(arguments(folder, advice)).get("records").toString())
                .contains("\"usable\":16,\"filtered\":1");
    }

    private static List<String> arguments(Path file, List<String> options) {
        return Stream.concat(Stream.of(file.toString()), options.stream()).toList();
    }

    /** Each different reading once. */
    private Set<String> read(Path file, List<String> options) throws IOException {
        InputFlags flags = new InputFlags();
        new CommandLine(flags).setUnmatchedArgumentsAllowed(true).parseArgs(options.toArray(String[]::new));
        Set<String> readings = new LinkedHashSet<>();
        FileDoubts.readAll(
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
