package io.github.flinkdbscan.jobs.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.flinkdbscan.jobs.decode.Choices;
import io.github.flinkdbscan.jobs.decode.Decoder;
import io.github.flinkdbscan.jobs.decode.FieldChoice;
import io.github.flinkdbscan.jobs.decode.InputOptions;
import io.github.flinkdbscan.jobs.output.FileFormats;
import io.github.flinkdbscan.jobs.output.JsonRecords;
import io.github.flinkdbscan.jobs.output.Sources;
import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Origin;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Damaged input may be rejected or refused, but must never crash a parser or give output that is not JSON. */
class FuzzTest {
    private static final List<String> SEEDS = InputsTest.forms().toList();
    private static final List<String> SPLINTERS = List.of(
            "\"",
            ",",
            ";",
            "\n",
            "\r",
            "#",
            "{",
            "}",
            "[",
            "]",
            ":",
            "\\",
            "\\ud800",
            "-",
            ".",
            "e999",
            "99999999999999999999",
            "NaN",
            "null",
            " PM",
            "+25:",
            "\0",
            "\t",
            " ",
            "T",
            "/");
    private static final FieldChoice FIELDS =
            new FieldChoice(true, List.of("", ""), List.of(), null, null, null, List.of("2"), true, false, false);

    @Property(tries = 2000, seed = "1", shrinking = ShrinkingMode.OFF)
    void damagedFileIsReadOrRefused(@ForAll Random random) throws IOException {
        Path file =
                Files.write(Files.createTempFile("fuzz", ""), damaged(random, SEEDS.get(random.nextInt(SEEDS.size()))));
        try {
            for (InputFile input : new Inputs(List.of(file), file.getParent(), note -> {})
                    .inspect(Choices.options(random.nextBoolean() ? FIELDS : Choices.sensors("3", "4")), note -> {})) {
                input.read(
                        0,
                        decoded -> assertWritable(
                                decoded, input.decoding().fields().gps()));
            }
        } catch (IOException e) {
            assertThat(e.getMessage())
                    .matches("(?s)the input has no records|" + Pattern.quote(file.toString()) + ": (?!null).+");
        } finally {
            Files.delete(file);
        }
    }

    @Property(tries = 10_000, seed = "2", shrinking = ShrinkingMode.OFF)
    void damagedKafkaRecordIsAReadingOrAReject(@ForAll Random random) {
        List<String> lines = SEEDS.get(random.nextInt(SEEDS.size())).lines().toList();
        String line = lines.get(random.nextInt(lines.size()));
        InputOptions options = new InputOptions(
                FIELDS,
                Choices.UTC,
                null,
                null,
                line.contains("{") ? List.of() : List.of("id", "time", "lat", "lon"),
                null,
                null,
                false);
        assertWritable(
                new Decoder(options.forKafka()).decode(damaged(random, line), null, 0, new Origin(0, 0, 0)), true);
    }

    private static void assertWritable(Decoded decoded, boolean gps) {
        JsonRecords json = new JsonRecords(gps);
        byte[] written = decoded.reading() == null
                ? json.reject(decoded.reject(), new Sources("t", List.of()))
                : json.reading(decoded.reading());
        assertThatCode(() -> FileFormats.MAPPER.readTree(written)).doesNotThrowAnyException();
    }

    private static byte[] damaged(Random random, String text) {
        StringBuilder edited = new StringBuilder(text);
        for (int edits = random.nextInt(4); edits > 0; edits--) {
            int at = random.nextInt(edited.length() + 1);
            edited.replace(
                    at,
                    at + random.nextInt(3),
                    random.nextInt(4) == 0 ? "" : SPLINTERS.get(random.nextInt(SPLINTERS.size())));
        }
        byte[] bytes = edited.toString().getBytes(StandardCharsets.UTF_8);
        if (bytes.length > 0 && random.nextInt(5) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length + 1)) : bytes;
    }
}
