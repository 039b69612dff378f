package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.option.ReadOption;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each form in which people save a file must read as the clean one does, or be refused with the cure. */
class InputsTest {
    private static final String CLEAN =
            "id,time,lat,lon\n007,2024-03-14T08:00:00Z,52.5,-13.25\nZoë,2024-03-04T08:00:00Z,1.0,2.125\n";
    private static final List<String> EXPECTED =
            List.of("007 2024-03-14T08:00:00Z [52.5, -13.25]", "Zoë 2024-03-04T08:00:00Z [1.0, 2.125]");
    private static final String FIRST =
            "{\"id\":\"007\",\"time\":\"2024-03-14T08:00:00Z\",\"lat\":52.5,\"lon\":-13.25}";
    private static final String SECOND = "{\"lon\":\"2.125\",\"lat\":1,\"time\":1709539200,\"id\":\"Zoë\"}";

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    static Stream<String> forms() {
        String feature =
                "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s]},\"properties\":{\"id\":\"%s\",\"time\":\"2024-03-%sT08:00:00Z\"}}";
        String first = feature.formatted("-13.25,52.5", "007", "14");
        String second = feature.formatted("2.125,1", "Zoë", "04");
        return Stream.of(
                CLEAN,
                "\uFEFF" + CLEAN,
                CLEAN.strip(),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", "\n\n,,,\n"),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace(",", "\t"),
                CLEAN.replace(",", "   "),
                CLEAN.replace(",", " , "),
                CLEAN.replace(",", "|"),
                CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(',', ' ').replace('.', ','),
                "sep=;\n" + CLEAN.replace(',', ';'),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                "Fleet export, 2024,,\n\n" + CLEAN,
                "# id, time, lat, lon\n# v2\n" + CLEAN + "# end\n",
                "# " + CLEAN,
                CLEAN.replace("id,time,lat,lon", " Vehicle_ID ,Date/Time,LATITUDE (deg), Lng"),
                CLEAN.replace("time", "Date,Time").replace("T08:00:00Z", ",8:00 AM"),
                CLEAN.replaceAll("2024-03-(..)T(.*?)Z", "$1/03/2024 $2"),
                CLEAN.replaceAll("2024-03-(..)T(.*?)Z", "03/$1/2024 $2"),
                CLEAN.replace("lon\n", "lon,note\n").replace("25\n", "25,\"two\nlines, \"\"quoted\"\"\"\n"),
                CLEAN.replace("lon\n", "lon,2019,note\n").replace("25\n", "25,7\n"),
                (FIRST + "\n" + SECOND).replace("}", ",\"features\":[]}"),
                FIRST + "\n\n" + SECOND,
                "[" + FIRST + "," + SECOND + "]",
                "[\n" + FIRST + ",\n" + SECOND + "\n]\n",
                (FIRST + SECOND).replace("{", "{\n").replace("}", "\n}\n"),
                first + "\n" + second,
                "\u001E" + first + "\n\u001E" + second,
                "{\"features\":[" + first + "," + second + "],\"type\":\"FeatureCollection\"}",
                "{\"type\":\"FeatureCollection\",\n\"features\":[\n" + first + ",\n" + second + "\n]}");
    }

    @ParameterizedTest
    @MethodSource("forms")
    void formReadsAsTheCleanFile(String text) throws IOException {
        assertThat(read(FieldChoice.usual(), text)).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "UTF-8"})
    void byteOrderMarkGivesTheEncodingAlsoInsideGzipAndAgainstTheOption(String charset) throws IOException {
        Path file = folder.resolve("in");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(((charset.equals("UTF-8") ? "\uFEFF" : "") + CLEAN).getBytes(charset));
        }
        assertThat(read(Choices.options(FieldChoice.usual()), file)).isEqualTo(EXPECTED);
        assertThat(read(InputOptions.of(FieldChoice.usual(), StandardCharsets.ISO_8859_1), file))
                .isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252", "x-MacRoman", "IBM850"})
    void otherEncodingIsNeverGuessed(String charset) throws IOException {
        for (String text : List.of(CLEAN, FIRST + "\n" + SECOND)) {
            Path file = Files.write(folder.resolve("in"), text.getBytes(charset));
            assertThatThrownBy(() -> read(Choices.options(FieldChoice.usual()), file))
                    .hasMessageContaining("--encoding");
            assertThat(read(InputOptions.of(FieldChoice.usual(), Charset.forName(charset)), file))
                    .isEqualTo(EXPECTED);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"KEEP|note", "KEEP|*", "KEY|note", "WHERE|note == 'caf\u00E9'"})
    void badBytesStopARunThatUsesOrWritesTheirField(ReadOption option, String value) throws IOException {
        String text = "id,time,lat,lon,note\n7,2024-03-14T08:00:00Z,52.5,13.25,caf\u00E9\n";
        FieldChoice fields = FieldChoice.usual().with(option, value);
        assertThatThrownBy(() ->
                        read(Choices.options(fields), Files.write(folder.resolve("in"), text.getBytes("windows-1252"))))
                .hasMessageContainingAll("'note'", "--encoding");
        assertThat(read(
                        fields,
                        text + text.lines().skip(1).findFirst().orElseThrow().replace("7,", "\uFFFD,")))
                .as("the replacement character itself is text")
                .hasSize(2)
                .noneMatch(record -> record.contains("@"));
    }

    @Test
    void badRowSpoilsOnlyItself() throws IOException {
        assertThat(read(
                        FieldChoice.usual(),
                        CLEAN.replace(
                                "\nZoë",
                                "\n\"open,2024-01-01,1,2\nx,2024-01-01,1,5,2,5\nx,2024-01-01,,\n" + "x".repeat(300_000)
                                        + "\nZoë")))
                .containsExactly(
                        EXPECTED.get(0),
                        "malformed@3",
                        "malformed@4",
                        "missing_field@5",
                        "too_large@6",
                        EXPECTED.get(1));
        assertThat(read(FieldChoice.usual(), "{\"id\":\n" + FIRST + "\n{\"dest\":" + FIRST + "}\n" + SECOND))
                .containsExactly("malformed@1", EXPECTED.get(0), "missing_field@3", EXPECTED.get(1));
    }

    @Test
    void noRowVanishesAboveTheHeaderOrShiftsItsColumns() throws IOException {
        assertThat(read(FieldChoice.usual(), "a,2024-03-14T08:00:00Z,1,2\n" + CLEAN))
                .hasSize(4)
                .endsWith("malformed@2", EXPECTED.get(0), EXPECTED.get(1));
        assertThat(read(Choices.sensors("3", "4"), "a,2024-03-14,,\na,2024-03-14,1,2"))
                .containsExactly("missing_field@1", "null null [1.0, 2.0]");
        assertThat(read(
                        FieldChoice.usual(),
                        "time,lat,lon,speed\n" + "2024-03-14,1,2,3\n".repeat(30) + "2024-03-14,2,3"))
                .endsWith("malformed@32");
        assertThat(read(Choices.sensors("2", "3"), "a,1,2\n".repeat(30) + "Main St, 12,1,2"))
                .endsWith("malformed@31");
    }

    @Test
    void sensorColumnsGoByNumberOrByArray() throws IOException {
        List<String> expected = List.of("null null [1.5, 2.0]", "null null [1234.5, -4.0]");
        for (String text : List.of(
                "1.5 2\n1234.5 -4",
                "## Size: 2\nRun 7 of the pump\n1.5 2 a b\n## x\n1234.5 -4 a",
                "x,y\n1.5,2\n\"1,234.5\",-4",
                "1,5;2\n1.234,5;-4",
                "[1.5,2]\n[1234.5,-4]",
                "[[1.5,2],[1234.5,-4]]")) {
            assertThat(read(Choices.sensors("1", "2"), text)).as(text).isEqualTo(expected);
        }
        assertThat(read(Choices.sensors("v"), "{\"v\":[1.5,2]}\n{\"v\":[1234.5,-4]}"))
                .isEqualTo(expected);
    }

    @Test
    void dayOrMonthIsSettledFromTheWholeInput() throws IOException {
        Files.writeString(folder.resolve("a.csv"), "time,lat,lon\n01/02/2024,1,2\n");
        Files.writeString(
                folder.resolve("b.csv"), "lon,lat,time\n" + "2,1,01/02/2024\n".repeat(3000) + "2,1,01/13/2024\n");
        Files.writeString(folder.resolve("README.md"), "not data");
        assertThat(read(Choices.options(FieldChoice.usual()), folder))
                .hasSize(3002)
                .allMatch(line -> line.startsWith("null 2024-01-"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,lat,lon/01.02.2024,1,2                  | --time-format day-first
            time,lat,lon/13.02.2024,1,2/02.13.2024,1,2   | some dates have the day first
            time,lat,lon/20240102,1,2                    | a date or an epoch time
            time,lat,lon/2024010217,1,2                  | a date or an epoch time
            time,lat,lon/24-03-04 17:06,1,2              | year first or last
            {"a":[{"lat":1,"lon":2},{"lat":1,"lon":2}]}  | name it with --time
            time,y,x/0,1,2                               | name it with --lat, or give --position for one field, or --coordinates for sensor points. The fields are 'time', 'y', 'x'
            time,timestamp,lat,lon/0,0,1,2               | 'time', 'timestamp'; choose one with --time
            0,1,2                                        | give column numbers
            [{"lat":1},/{"lat":                          | its JSON breaks at line 2
            lat,lon,time                                 | no records
            """)
    void guessIsRefusedWithItsCure(String text, String message) {
        assertThatThrownBy(() -> read(FieldChoice.usual(), text.replace('/', '\n')))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(message);
    }

    @Test
    void nulBytesSpoilOnlyTheirRowButBinaryIsRefused() throws IOException {
        assertThat(read(FieldChoice.usual(), CLEAN + "\0".repeat(4096) + "8,2024-03-04T08:00:00Z,1\0,2\n"))
                .containsExactly(EXPECTED.get(0), EXPECTED.get(1), "malformed@4");
        byte[] noise = new byte[4096];
        new Random(1).nextBytes(noise);
        for (byte[] binary : List.of(noise, new byte[4096])) {
            assertThatThrownBy(
                            () -> read(Choices.options(FieldChoice.usual()), Files.write(folder.resolve("in"), binary)))
                    .hasMessageContaining("it is not text");
        }
    }

    @Test
    void badBytesInAFieldThatNothingUsesCostNoPosition() throws IOException {
        Path legacy = Files.write(
                folder.resolve("in"),
                (FIRST + "\n" + SECOND)
                        .replace("Zo\u00EB", "Zoe")
                        .replaceAll("(?m)}$", ",\"note\":\"caf\u00E9\"}")
                        .getBytes("windows-1252"));
        assertThat(read(Choices.options(FieldChoice.usual()), legacy))
                .containsExactly(EXPECTED.get(0), EXPECTED.get(1).replace('\u00EB', 'e'));
        assertThat(read(
                        FieldChoice.usual(),
                        CLEAN.replace("lon\n", "lon,note\n").replace("25\n", "25,a\0b\n")))
                .isEqualTo(EXPECTED);
        assertThat(read(Choices.sensors("x"), "x\ty\n1\t\0\n")).containsExactly("null null [1.0]");
    }

    @Test
    void commaThatCouldMarkThousandsIsRefused() {
        assertThatThrownBy(() -> read(Choices.sensors("x"), "x\ty\n1,234\t5")).hasMessageContaining("--decimal");
    }

    private List<String> read(FieldChoice fields, String text) throws IOException {
        return read(Choices.options(fields), Files.writeString(folder.resolve("in"), text));
    }

    private List<String> read(InputOptions options, Path path) throws IOException {
        return Choices.shown(Choices.fromFile(options, path, folder, notes));
    }
}
