package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Space;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WithinTest {
    @ParameterizedTest
    @CsvSource({
        "time=120s, time, 120000, false",
        "time = 1.5m, time, 90000, false",
        "time=0, time, 0, false",
        "COG=30deg, COG, 30, true",
        "COG=30 \u00B0, COG, 30, true",
        "a=b=2, a=b, 2, false",
        "speed (kn)=.5, speed (kn), 0.5, false",
        "x=1e-3, x, 0.001, false"
    })
    void readsANameAndALimit(String text, String name, double limit, boolean angular) {
        assertThat(Within.parse(text, Within.TIME::equals)).isEqualTo(new Within(name, new Condition(limit, angular)));
    }

    @ParameterizedTest
    @CsvSource({
        "time=60, needs a duration",
        "time=30deg, needs a duration",
        "altitude=50m, give a plain number",
        "SOG=-1, limit from 0",
        "SOG, limit from 0",
        "=2, limit from 0",
        "SOG=NaN, limit from 0",
        "SOG=1e99, 0..1e30"
    })
    void refusesWhatWouldTakeAGuess(String text, String advice) {
        assertThatThrownBy(() -> Within.parse(text, Within.TIME::equals))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(advice);
    }

    @Test
    void anyTextIsReadOrRefusedByName() {
        Random random = new Random(1);
        List<String> pieces = List.of("time", "=", "=", "1", "0", ".", "e", "999", "-", " ", "deg", "s", "d", "x");
        int read = 0;
        for (int i = 0; i < 50_000; i++) {
            String text = random.ints(random.nextInt(7), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                assertThat(Within.parse(text, Within.TIME::equals).condition().limit())
                        .isBetween(0.0, 1e30);
                read++;
            } catch (IllegalArgumentException e) {
                assertThat(e).as(text).isExactlyInstanceOf(IllegalArgumentException.class);
            }
        }
        assertThat(read).isGreaterThan(100);
    }

    @Test
    void specificationRefusesTwinsAFifthAndSettingsWithoutKeys() {
        Dbscan.Builder<Spot> builder = Spot.builder(Space.gps()).eps(1).minPoints(1);
        Stream.of("a", "b", "c", "d").forEach(name -> builder.within(name, 1, spot -> 0.0));

        assertThat(builder.build()).isNotNull();
        assertThatThrownBy(() -> builder.keySettings(Map.of("k", new DbscanParameters(1, 1)))
                        .build())
                .hasMessageContaining("needs key");
        assertThatThrownBy(() -> builder.within("e", 1, spot -> 0.0).build()).hasMessageContaining("limit of 4");
        assertThatThrownBy(() -> Spot.builder(Space.gps())
                        .within("a", 1, spot -> 0.0)
                        .withinAngle("a", 1, spot -> 0.0)
                        .build())
                .hasMessageContaining("two conditions on 'a'");
    }
}
