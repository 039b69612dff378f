package io.github.flinkdbscan.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
    @TempDir
    Path folder;

    @Test
    void showsWhatIsReadAndEndsWithTheNextCommand() throws IOException {
        Path file = Files.writeString(folder.resolve("my buses.csv"), """
                id,vehicle_id,created_at,time,lat,lon,speed
                1,b7,2025-03-18T09:40:00Z,2025-03-18T09:31:40Z,47.21,-21.55,0
                2,b7,2025-03-18T09:40:00Z,2025-03-18T09:30:00Z,47.211,-21.551,1
                3,b8,2025-03-18T09:40:00Z,2025-03-18T09:30:10Z,47.3,-21.6,9
                4,b8,2025-03-18T09:40:00Z,2025-03-18T09:30:20Z,north,-21.6,0
                """);
        assertThat(Inspected.text(List.of(file.toString(), "--where", "speed < 2"))
                        .replaceAll(" +", " "))
                .contains(
                        "my buses.csv: ",
                        " speed 0\n",
                        " time time it has a usual name, and its values are times; by its name, its values or its place it is likelier than 'created_at'",
                        " id vehicle_id it has a usual name; by its name, its values or its place it is likelier than 'id'",
                        "{\"id\":\"b7\",\"time\":\"2025-03-18T09:31:40Z\",\"lat\":47.21,\"lon\":-21.55}",
                        "2 usable, 1 rejected, 1 filtered out by --where",
                        "line 5: the latitude 'north' is not a number",
                        "time 2025-03-18T09:30:00Z to 2025-03-18T09:31:40Z",
                        "lat 47.21 to 47.211",
                        "one reports every 100s",
                        "No doubts.")
                .endsWith(" tune '" + file + "' --where 'speed < 2' --window 2m --latest-per-id --min-points 5\n");
    }

    @Test
    void scriptGetsTheSameAsJson() throws IOException {
        JsonNode json =
                Inspected.json(List.of(Inspected.FEEDS.resolve("plain.csv").toString(), "--eps", "80m"));
        assertThat(json.fieldNames())
                .toIterable()
                .containsExactly(
                        "input",
                        "format",
                        "fields",
                        "chosen",
                        "first_records",
                        "records",
                        "times",
                        "positions",
                        "ids",
                        "doubts",
                        "ready",
                        "next");
        assertThat(Stream.of("/fields/2", "/chosen/0", "/records", "/times/max", "/positions/1", "/ids", "/ready")
                        .map(path -> json.at(path).toString().replace('"', '\'')))
                .containsExactly(
                        "{'name':'lat','example':'47.21'}",
                        "{'part':'lat','fields':['lat'],'why':'it has a usual name'}",
                        "{'usable':14,'filtered':0,'rejected':0,'rejects':{}}",
                        "'2025-03-18T09:31:47Z'",
                        "{'min':-21.6,'max':-21.49}",
                        "{'count':7,'more':false,'median_interval_seconds':60.0,'p90_interval_seconds':60.0}",
                        "true");
        assertThat(String.join(" ", Inspected.words(json.get("next"))))
                .contains(" replay ", "--eps 80m --window 1m --latest-per-id");
    }

    @Test
    void inputThatCantBeReadStillShowsItsFieldsAndWhy() throws IOException {
        Path file = Files.writeString(folder.resolve("in.jsonl"), "{\"a\":{\"north\":1.5,\"east\":\"\\u001b[2J\"}}\n");
        assertThat(Inspected.text(List.of(file.toString())))
                .contains("a.north  1.5", "a.east   ?[2J", "unreadable, which stops a run", "name it with --lat")
                .doesNotContain("\u001b");
    }

    @Test
    void whatWouldTakeAGuessIsADoubtWithItsOption() throws IOException {
        Path tie = Files.writeString(
                folder.resolve("tie.csv"), "time,time_utc,lat,lon\n2025-03-18 11:30,2025-03-18 09:30,1,2\n");
        assertThat(Inspected.text(List.of(tie.toString()))).contains("which stops a run", "choose one with --time");
        Path array =
                Files.writeString(folder.resolve("array.jsonl"), "{\"time\":1742290205,\"location\":[-21.55,47.21]}\n");
        assertThat(Inspected.text(List.of(array.toString()))).contains("give --lat location.1 --lon location.0");
    }

    @Test
    void fileWithNoTimesIsOneWindow() throws IOException {
        Path file = Files.writeString(folder.resolve("in.txt"), "1 2\n3 4\n");
        assertThat(Inspected.text(List.of(file.toString(), "--coordinates", "1,2")))
                .contains("axis 2", "2.0 to 4.0")
                .endsWith("--coordinates 1,2 --window all --min-points 5\n");
    }

    @Test
    void hourThatOccursTwiceIsFoundPastTheSample() throws IOException {
        Instant start = Instant.parse("2025-10-25T09:00:00Z");
        Path file = Files.write(
                folder.resolve("in.csv"),
                Stream.concat(
                                Stream.of("time,lat,lon"),
                                IntStream.range(0, 70_000)
                                        .mapToObj(i ->
                                                start.plusSeconds(i).toString().replace("Z", "") + ",47." + i + ",8.5"
                                                        + i))
                        .toList());
        assertThat(Inspected.text(List.of(file.toString(), "--time-zone", "Europe/Berlin")))
                .contains("3600 rejected as ambiguous", "occurs twice");
    }
}
