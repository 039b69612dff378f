package io.github.flinkdbscan.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.DbscanParameters;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeySettingsFileTest {
    private static final DbscanParameters FLAGS = new DbscanParameters(7, 9);

    @TempDir
    Path folder;

    private Map<String, DbscanParameters> read(byte[] bytes) throws IOException {
        return KeySettingsFile.read(Files.write(folder.resolve("keys.csv"), bytes), null, true, FLAGS);
    }

    private Map<String, DbscanParameters> read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void tableWithNoLineThatLooksLikeARowIsNotTakenForEmpty() {
        assertThatThrownBy(() -> read("key,eps\n7|N,500m\n")).hasMessageContaining("its header must name");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "key,eps,min_points\n007,1500,3\nZo\u00EB|N,,4\n",
                "\uFEFFKey;EPS;Min Points\r\n007;1,5km;3,0\r\nZo\u00EB|N;;4\r\n;;\r\n",
                "note\tmin_points\tkey\teps\nx\t3\t007\t1500m\n\t4\tZo\u00EB|N\t7",
                "sep=;\nkey;eps;min_points\n\"007\";1.5 km;3\nZo\u00EB|N;7;4\n\n",
                "{\"key\":\"007\",\"eps\":1500,\"min_points\":3}\n{\"key\":\"Zo\u00EB|N\",\"min_points\":4}\n",
                "[{\"key\":\"007\",\"eps\":1500,\"min_points\":3},\n{\"key\":\"Zo\u00EB|N\",\"min_points\":4}]"
            })
    void readsATableAsPeopleSaveIt(String text) throws IOException {
        Map<String, DbscanParameters> expected =
                Map.of("007", new DbscanParameters(1500, 3), "Zo\u00EB|N", new DbscanParameters(7, 4));

        assertThat(read(text)).isEqualTo(expected);
        assertThat(read(text.replace("\uFEFF", "").getBytes(StandardCharsets.UTF_16)))
                .isEqualTo(expected);
        Charset legacy = Charset.forName("windows-1252");
        assertThatThrownBy(() -> read(text.replace("\uFEFF", "").getBytes(legacy)))
                .hasMessageContaining("--encoding");
        for (Charset saved : List.of(legacy, StandardCharsets.UTF_8)) {
            assertThat(KeySettingsFile.read(
                            Files.writeString(folder.resolve("keys.csv"), text.replace("\uFEFF", ""), saved),
                            legacy,
                            true,
                            FLAGS))
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "key,eps,min_points/a,1,2/a,3,4     | line 3: the key 'a' is there twice",
                "key,eps,min_points/a,0,2           | line 2: eps is 0.0",
                "key,eps,min_points/a,far,2         | line 2: eps 'far' is not a distance",
                "key,eps,min_points/a,1,2.5         | line 2: min_points '2.5' is not a whole number",
                "key,eps,min_points/,1,2            | line 2: the key is empty",
                "key;eps;min_points/a;1,500;2       | could be decimal or mark thousands",
                "key;eps;min_points/a;1,5;2/b;5.000;2 | line 3: the point in 5.000 could be decimal",
                "key;eps;min_points/a;100;2/b;5.000;2 | line 3: the point in 5.000 could be decimal",
                "''                                 | the file is empty",
                "key,radius,min_points/a,1,2        | no column 'eps'",
                "a,1,2/b,3,4                        | no column 'key'"
            })
    void namesWhatIsWrong(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("keys.csv")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.500", "100.000", "12.5", "2km"})
    void threeDecimalsAreReadWhereNothingSuggestsThousands(String other) throws IOException {
        assertThat(read("key,eps,min_points\na," + other + ",2\nb,5.125,2\n"))
                .containsEntry("b", new DbscanParameters(5.125, 2));
    }

    @Test
    void readsBackWhatItWroteAndKeepsFormulasText() throws IOException {
        SortedMap<String, BigDecimal> epsByKey = new TreeMap<>();
        Stream.of("=1+1", "a,b", "say \"hi\"", "-5", "#7", "'x", "two\nlines", "a;b", "12")
                .forEach(key -> epsByKey.put(key, new BigDecimal("1.5E+3")));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        KeySettingsFile.write(epsByKey, 4, ',', out);

        assertThat(out.toString(StandardCharsets.UTF_8)).contains("'=1+1,1500,4");
        assertThat(read(out.toByteArray()))
                .containsOnlyKeys(epsByKey.keySet())
                .containsValue(new DbscanParameters(1500, 4));
    }

    @Test
    void damagedTableIsReadOrRefusedByName() throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 1500; i++) {
            byte[] bytes = "key,eps,min_points\na,100,3\n\"b\",2km,4\n".getBytes(StandardCharsets.UTF_8);
            random.ints(3, 0, bytes.length)
                    .forEach(at -> bytes[at] = (byte) ",;\"\n\0-.e9{[\u00FF ".charAt(random.nextInt(13)));
            try {
                assertThat(read(bytes).size()).isLessThan(5);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("--key-settings");
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 1499);
    }
}
