package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.Formulas;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.formats.value.Decimal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionsTest {
    private static final String CSV = """
            id,time,lat,lon,speed,min,valid,name,top speed,a.b,empty,code
            v1,2025-03-18T09:30:05Z,47.21,-21.55,1.5,30,true,Bus 7,12,4,,007
            """;
    private static final String JSON =
            "{'id':'v1','time':'2025-03-18T09:30:05Z','lat':47.21,'lon':-21.55,'speed':1.5,'min':30,"
                    + "'valid':true,'name':'Bus 7','top speed':12,'a':{'b':4},'empty':null,'code':'007'}";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            speed < 2                                  => true
            valid == true && speed < 2                 => true
            !valid || speed > 2                        => false
            min / 60                                   => 0.5
            7 / 2                                      => 3.5
            speed * 2 + min                            => 33
            min == 30.0                                => true
            min in [10, 30]                            => true
            `top speed` - 2                            => 10
            top_speed                                  => "12"
            a.b + `a.b`                                => 8
            code == '007' && code != '7' && code == 7  => true
            name >= '10' && min < '4' && min > 4       => true
            has(empty) ? 1 : 2                         => 2
            name.startsWith('Bus')                     => true
            name + '/' + code                          => "Bus 7/007"
            name.split(' ')[1] + 1                     => 8
            ddmm(4712.6)                               => 47.21
            ddmm('02133.0', 'W')                       => -21.55
            dms(-21, 33)                               => -21.55
            dms(21, 30, 36, 'S')                       => -21.51
            semicircles(1073741824)                    => 90
            round(degrees(3.14159265))                 => 180
            ticks(638778870050000000)                  => "2025-03-18T09:30:05Z"
            datetime(2025, 3, 18, 10, 30, 5, 'CET')    => "2025-03-18T09:30:05Z"
            datetime('2025-07-01 12:00', 'Asia/Tokyo') => "2025-07-01T03:00:00Z"
            datetime('2025-03-18', 0, 0, 34205, -90)   => "2025-03-18T11:00:05Z"
            timestamp(time) + duration('1h30m')        => "2025-03-18T11:00:05Z"
            time.getHours()                            => 9
            """)
    void valueIsTheSameFromTextAndFromJson(String expression, String expected) throws Exception {
        InputOptions options = Choices.options(FieldChoice.usual()
                .with(ReadOption.KEEP, "out")
                .withExpressions(List.of("out=" + expression), List.of()));
        assertThat(List.of(
                        read(options, CSV).get(0),
                        Choices.fromTopic(options, null, Choices.messages(JSON), 1)
                                .get(0)))
                .allSatisfy(result -> assertThat(shown(result)).isEqualTo("{\"out\":" + expected + "}"));
    }

    @Test
    void recordThatIsNotWantedIsCountedAndOneThatFailsIsRejected() throws IOException {
        List<ReadResult> results = read(options(List.of(), "speed < 2"), """
                time,lat,lon,speed
                2025-03-18T09:30:05Z,1.5,1.5,1
                2025-03-18T09:30:05Z,999,1.5,2
                2025-03-18T09:30:05Z,1.5,1.5,fast
                2025-03-18T09:30:05Z,1.5,1.5,
                """);
        assertThat(results.get(0)).isInstanceOf(Reading.class);
        assertThat(results.get(1)).isEqualTo(Skipped.FILTERED);
        assertThat(shown(results.get(2)))
                .isEqualTo("malformed: --where 'speed < 2' fails where speed is 'fast': 'fast' is not a number");
        assertThat(shown(results.get(3))).startsWith("missing_field").contains("has(FIELD)");
    }

    @Test
    void definedFieldReplacesTheInputsAndTheNextOneSeesIt() throws IOException {
        List<ReadResult> results = read(
                options(List.of("lat=lat_deg + lat_min / 60", "lon=-lon", "id='bus ' + round(lat)"), "lon < 0"),
                "time;lat_deg;lat_min;lon\n2025-03-18T09:30:05Z;47;12,6;21,55\n");
        assertThat(Choices.shown(results)).containsExactly("bus 47 2025-03-18T09:30:05Z [47.21, -21.55]");
    }

    @Test
    void misspeltFieldIsRefusedWithItsPlaceAndTheFieldsThatExist() {
        assertThatThrownBy(() -> read(options(List.of(), "valid && sped < 2"), CSV))
                .hasMessageContainingAll("at character 10", "no field 'sped'", "'speed', 'min'", "\n           ^");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '~', textBlock = """
            speed = 2             => the operators are ==
            speed < 2 and valid   => at character 11
            speed <               => can't be parsed
            sqr(speed) > 1        => there is no function 'sqr'; the functions are abs,
            ddmm() > 1            => write it as ddmm(number)
            [1, 2].all(x, x > 0)  => there is no method 'all'
            `top speed < 2        => a backtick needs
            """)
    void badSyntaxIsRefusedBeforeAnyRecord(String condition, String message) {
        assertThatThrownBy(() -> new Formulas(options(List.of(), condition).fields(), Decimal.PLAIN, Choices.UTC))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void expressionPastTheLimitsIsRefused() {
        for (String condition :
                List.of("speed" + " + 1".repeat(2000) + " > 0", "(".repeat(2000) + "1" + ")".repeat(2000))) {
            assertThatThrownBy(() -> new Formulas(options(List.of(), condition).fields(), Decimal.PLAIN, Choices.UTC))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void onlyTheDefinitionsBehindAFieldCountAsItsOwn() {
        FieldChoice choice = options(List.of("m=min / 60", "note=name", "lat=deg + m"), "true")
                .fields();
        assertThat(Formulas.definitionsBehind(choice, "LAT/1e7,lon")).containsExactly("m=min / 60", "lat=deg + m");
    }

    /** Whatever is typed is refused in words, or gives each record a reading, a reject or a count. */
    @Property(tries = 1500, seed = "4", shrinking = ShrinkingMode.OFF)
    void anyExpressionIsRefusedOrAccountsForTheRecord(@ForAll Random random) throws Exception {
        StringBuilder text = new StringBuilder(expression(random, 3));
        if (random.nextInt(5) == 0) {
            int at = random.nextInt(text.length());
            text.replace(
                    at, at + random.nextInt(2), pick(random, "` ' \" \\ ( ] . = \uD83D\uDE00 \0 {a:1} r' b'x' 1u"));
        }
        List<ReadResult> results;
        InputOptions options;
        try {
            options =
                    random.nextBoolean() ? options(List.of(), text.toString()) : options(List.of("id=" + text), "true");
            new Formulas(options.fields(), Decimal.PLAIN, Choices.UTC);
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageStartingWith("--");
            Statistics.collect("refused");
            return;
        }
        try {
            results = Choices.fromTopic(options, null, Choices.messages(JSON), 1);
        } catch (IOException e) {
            assertThat(e.getMessage()).containsAnyOf("no field", " fails");
            Statistics.collect("failed");
            return;
        }
        assertThat(results).hasSize(1);
        Statistics.collect("ran");
        Statistics.coverage(share -> share.check("ran").percentage(percent -> percent > 20));
    }

    private static String expression(Random random, int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(6)) {
            case 0, 1 ->
                pick(
                        random,
                        "speed min valid name time empty a a.b code 0 -1 2.5 1e308 9223372036854775807 '' 'UTC' '1h' true null [1,'a']");
            case 2 ->
                "(" + expression(random, depth - 1) + " " + pick(random, "+ - * / % < == != && || in") + " "
                        + expression(random, depth - 1) + ")";
            case 3 ->
                pick(
                                random,
                                "has string double int bool size abs floor round timestamp duration ddmm semicircles degrees ticks - !")
                        + "(" + expression(random, depth - 1) + ")";
            case 4 ->
                "(" + expression(random, depth - 1) + ")"
                        + pick(
                                random,
                                ".size() .getHours() .getHours('x') .split('') .substring(9) .matches('(') [0] .trim(1)");
            default ->
                pick(random, "datetime( dms( datetime(time,1,2, datetime(1,2,3,4,") + expression(random, depth - 1)
                        + "," + expression(random, 0) + ")";
        };
    }

    private static String pick(Random random, String words) {
        String[] all = words.split(" ");
        return all[random.nextInt(all.length)];
    }

    private static InputOptions options(List<String> definitions, String condition) {
        return Choices.options(FieldChoice.usual().withExpressions(definitions, List.of(condition)));
    }

    private List<ReadResult> read(InputOptions options, String text) throws IOException {
        return Choices.fromFile(options, Files.writeString(folder.resolve("in.csv"), text), folder, new ArrayList<>());
    }

    private static String shown(ReadResult result) {
        return result instanceof Reading reading
                ? reading.attributes()
                : result.reject().reason().word() + ": " + result.reject().detail();
    }
}
