package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines of JSON that are too long to hold. */
class LongLinesTest {
    private static final String FIX = "{'id':'a','time':'2024-01-01T00:00:00Z','lat':1,'lon':2";
    private static final String READ = "a 2024-01-01T00:00:00Z [1.0, 2.0]";

    @TempDir
    Path folder;

    /** "*" stands for so many MiB of the filler. The file is gzipped, as a line can't be found again in that by seeking. */
    private List<String> read(String text, String filler, int mebibytes) throws IOException {
        Path file = folder.resolve("in.jsonl.gz");
        byte[] block =
                filler.replace('\'', '"').repeat((1 << 20) / filler.length()).getBytes(StandardCharsets.UTF_8);
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            String[] parts = text.replace('\'', '"').split("\\*", -1);
            for (int part = 0; part < parts.length; part++) {
                for (int i = 0; part > 0 && i < mebibytes; i++) {
                    out.write(block);
                }
                out.write(parts[part].getBytes(StandardCharsets.UTF_8));
            }
        }
        return Choices.shown(Choices.fromFile(Choices.options("--accept sent_again"), file, folder, new ArrayList<>()));
    }

    @ParameterizedTest
    @CsvSource({"x, 31", "x, 33", "\\u00e9, 5", "\\', 5"})
    void recordWithALongStringIsOneRejectWhereverItStands(String filler, int mebibytes) throws IOException {
        String giant = FIX + ",'note':'*'}\r\n";
        assertThat(read(FIX + "}\r\n" + giant + FIX + "}", filler, mebibytes))
                .containsExactly(READ, "too_large@2", READ);
        assertThat(read(giant + FIX + "}", filler, mebibytes)).containsExactly("too_large@1", READ);
    }

    @Test
    void longLinesOfManyPositionsAreReadWholeAndABrokenOneIsOneReject() throws IOException {
        String element = FIX + "},";
        int each = 2 * ((1 << 20) / element.length()) + 1;
        String array = "[*" + FIX + "}]\n";
        List<String> read = read(FIX + "}\n" + FIX + "}\n" + FIX + "}\n" + array + "[*\n" + array, element, 2);
        assertThat(read.stream().filter(READ::equals).count()).isEqualTo(3 + 2L * each);
        assertThat(read).hasSize(4 + 2 * each).element(3 + each).asString().endsWith("@5");
    }
}
