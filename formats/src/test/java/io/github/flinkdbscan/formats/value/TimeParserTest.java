package io.github.flinkdbscan.formats.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.reading.BadRecord;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeParserTest {
    private static final TimeParser DAY_FIRST = parser("day-first", "UTC");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-03-04T17:06:07Z",
                "2024-03-04 17:06:07",
                "2024-03-04T12:06:07-05:00",
                "2024-03-04 19:06:07 +0200",
                "2024-03-04 17:06:07+00",
                "2024-03-04t17:06:07z",
                "2024-03-04T18:06:07+01:00[Europe/Berlin]",
                "2024/03/04 17:06:07 UTC",
                "20240304T170607Z",
                "20240304170607",
                "20240304 17:06:07",
                "1709571967",
                "1709571967000",
                "1709571967000000",
                "1709571967000000000",
                "1709571967.000",
                "1.709571967E9",
                "04/03/2024 17:06:07",
                "4.3.24 17:06:07",
                "4 March 2024 5:06:07 PM",
                "Mar 4th, 2024 at 5:06:07\u202Fp.m.",
                "04-MAR-24 17:06:07",
                "Mon, 04 Mar 2024 17:06:07 GMT",
                "Mon Mar 04 17:06:07 UTC 2024",
                "04/Mar/2024:18:06:07 +0100"
            })
    void oneInstantInManySpellings(String text) throws BadRecord {
        assertThat(DAY_FIRST.parse(text)).isEqualTo("2024-03-04T17:06:07Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1709571967.25                  | 2024-03-04T17:06:07.25Z
            1709571967123456789            | 2024-03-04T17:06:07.123456789Z
            -0.5                           | 1969-12-31T23:59:59.5Z
            2024-03-04 17:06:07,5          | 2024-03-04T17:06:07.5Z
            2024-03-04T17:06:07.000001Z    | 2024-03-04T17:06:07.000001Z
            2024-03-04 12:30 AM            | 2024-03-04T00:30:00Z
            2024-03-04 12:30 PM            | 2024-03-04T12:30:00Z
            2024-07-04 17:06 EST           | 2024-07-04T22:06:00Z
            2024-07-04 17:06 (CET)         | 2024-07-04T16:06:00Z
            2024-03-04                     | 2024-03-04T00:00:00Z
            """)
    void fractionsAndEdgesAreKept(String text, String expected) throws BadRecord {
        assertThat(DAY_FIRST.parse(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-02-30T00:00:00Z",
                "17:06:07",
                "2024-03-04 17:06 XYZT",
                "2024-03-04 17:06 (local)",
                "2024-03-04 13:00 AM",
                "2024-03-04 25:00",
                "03/13/2024 10:00",
                "1e40",
                "soon"
            })
    void whatIsNotSurelyATimeIsRefused(String text) {
        assertThatThrownBy(() -> DAY_FIRST.parse(text))
                .isInstanceOf(BadRecord.class)
                .hasMessageContaining(text);
    }

    @Test
    void zoneAppliesOnlyWhereThereIsNone() throws BadRecord {
        TimeParser berlin = parser(null, "Europe/Berlin");
        assertThat(berlin.parse("2024-07-01 12:00:00")).isEqualTo("2024-07-01T10:00:00Z");
        assertThat(berlin.parse("2024-07-01T12:00:00Z")).isEqualTo("2024-07-01T12:00:00Z");
    }

    @Test
    void patternIsHeldStrictly() throws BadRecord {
        assertThat(parser("yyyy.DDD HH'h'", "+01:00").parse("2024.064 18h")).isEqualTo("2024-03-04T17:00:00Z");
        assertThat(parser("epoch-millis", "UTC").parse("1500")).isEqualTo("1970-01-01T00:00:01.5Z");
        assertThatThrownBy(() -> parser("dd/MM/yyyy", "UTC").parse("30/02/2024"))
                .hasMessageContaining("does not fit");
        assertThatThrownBy(() -> parser("dd/MM/yyyy hh:mm", "UTC").parse("01/02/2024 05:00"))
                .hasMessageContaining("does not fit");
    }

    @Property(tries = 2000, seed = "1")
    void anyIsoInstantComesBack(
            @ForAll @LongRange(min = -62_000_000_000L, max = 250_000_000_000L) long second,
            @ForAll @IntRange(max = 999_999_999) int nano)
            throws BadRecord {
        Instant time = Instant.ofEpochSecond(second, nano);
        assertThat(DAY_FIRST.parse(time.toString())).isEqualTo(time);
    }

    @Property(tries = 2000, seed = "2")
    void anyEpochTimeComesBackInEveryUnit(
            @ForAll @LongRange(min = -62_000_000_000L, max = 250_000_000_000L) long second,
            @ForAll @IntRange(max = 999_999_999) int nano,
            @ForAll EpochUnit unit)
            throws BadRecord {
        BigDecimal number =
                BigDecimal.valueOf(second).add(BigDecimal.valueOf(nano, 9)).movePointRight(3 * unit.ordinal());
        assertThat(parser(unit.word(), "UTC").parse(number.stripTrailingZeros().toPlainString()))
                .isEqualTo(Instant.ofEpochSecond(second, nano));
    }

    private static TimeParser parser(String format, String zone) {
        return new TimeParser(new TimeStyle(format, ZoneId.of(zone), null, null));
    }
}
