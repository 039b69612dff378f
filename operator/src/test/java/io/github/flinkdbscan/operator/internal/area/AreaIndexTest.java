package io.github.flinkdbscan.operator.internal.area;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.operator.Area;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AreaIndexTest {
    /** Rings apart by semicolons, each as longitudes and latitudes in turn. */
    private static Area area(String name, String rings) {
        return Area.of(
                name,
                Arrays.stream(rings.split(";"))
                        .map(ring -> {
                            double[] numbers = Arrays.stream(ring.strip().split(" +"))
                                    .mapToDouble(Double::parseDouble)
                                    .toArray();
                            return IntStream.range(0, numbers.length / 2)
                                    .mapToObj(i -> new double[] {numbers[2 * i], numbers[2 * i + 1]})
                                    .toArray(double[][]::new);
                        })
                        .toArray(double[][][]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a hole, and both outlines | 0 0 9 0 9 9 0 9 0 0; 3 3 6 3 6 6 3 6            | 1 1, 0 5, 9 9, 3 4, 361 1       | 4 4, 10 5, -1 5
        a jump at 180             | 179 0 -179 0 -179 9 179 9                       | 179.5 1, 180 1, -180 1, -179 1  | 0 1, 178 1, -178 1
        longitudes past 180       | 179 0 181 0 181 9 179 9                         | 179.5 1, -179.5 1, 180.5 1      | 0 1, -178 1
        corners on both sides     | 179 0 180 0 -180 0 -179 0 -179 9 -180 9 180 9 179 9 | 179.5 1, -179.5 1           | 0 1
        a hole beyond 180         | 170 0 -170 0 -170 9 170 9; -176 3 -174 3 -174 6 -176 6 | -177 4, 175 4            | -175 4, 185 4
        a hole across 180         | -170 9 170 9 170 0 -170 0; 179 3 -179 3 -179 6 179 6   | -177 4, 175 4            | 180 4, -179.5 4
        cut at 180                | 170 0 180 0 180 9 170 9                         | 180 1, -180 1                   | -179 1
        the tropics               | -180 -23 180 -23 180 23 -180 23                 | 0 0, 180 0, -179 0              | 0 24
        the world with a notch    | -180 0 180 0 180 9 0 5 -180 9                   | 0 1, 170 8                      | 0 6, 0 -1
        round the south pole      | 0 -70 120 -70 -120 -70                          | 60 -80, -60 -80, 0 -90, 180 -71 | 60 -60, 0 80
        a cap as GeoJSON cuts it  | -180 80 -60 80 60 80 180 80 180 90 -180 90      | 0 85, 179 81                    | 0 79
            a box over 180 wide       | -100 -40 110 -40 110 60 -100 60                 | 0 0, -99 0, 109 59              | 165 10, -101 0
            nearly the whole world    | -179 -60 179 -60 179 70 -179 70                 | 0 0, 178 0                      | 180 0
            one wide edge             | -100 0 110 0 110 9 0 20 -100 9                  | 0 19, 109 1                     | 165 5, 0 80, 0 -1
            corners on the short sides | -170 -60 170 -60 170 0 170 60 -170 60 -170 0   | 0 0                             | 175 0, -175 0
            a low box, clockwise      | 170 -25 170 -10 -170 -10 -170 -25               | 175 -20, -175 -20               | 0 -20
            two outer rings           | 0 0 1 0 1 1 0 1; 5 0 9 0 9 4 5 4; 6 1 8 1 8 3 6 3 | 0.5 0.5, 5.5 2                | 3 0.5, 7 2
            an island in a hole       | 0 0 9 0 9 9 0 9; 2 2 7 2 7 7 2 7; 4 4 5 4 5 5 4 5 | 1 1, 4.5 4.5                  | 3 3
            the hole first            | 3 3 6 3 6 6 3 6; 0 0 9 0 9 9 0 9                | 1 1                             | 4 4
            holes that overlap        | 0 0 9 0 9 9 0 9; 1 1 6 1 6 6 1 6; 3 3 7 3 7 7 3 7 | 8 8                           | 2 2, 4 4, 6.5 6.5
            a ring twice              | 0 0 9 0 9 9 0 9; 0 0 9 0 9 9 0 9                | 4 4                             | 10 4
            a bow tie                 | 0 0 9 9 9 0 0 9                                 | 1 4, 8 4                        | 4 1, 4 8
            corners on one line       | 0 0 9 0 9 9 0 9; 20 0 21 0 22 0                 | 4 4                             | 21 1
        """)
    void holdsWhatAMapWouldShow(String what, String rings, String inside, String outside) {
        AreaIndex index = new AreaIndex(List.of(area(what, rings)));
        Predicate<String> held = lonLat ->
                index.holds(Double.parseDouble(lonLat.split(" ")[1]), Double.parseDouble(lonLat.split(" ")[0]));

        assertThat(inside.split(", ")).allMatch(held);
        assertThat(outside.split(", ")).noneMatch(held);
    }

    @Test
    void smallestAreaGivesTheNameAndAHoleBelongsToItsOwnAreaAlone() {
        AreaIndex index = new AreaIndex(List.of(
                area("port", "0 0 9 0 9 9 0 9"),
                area("ring", "1 1 8 1 8 8 1 8; 3 3 6 3 6 6 3 6"),
                area("twin", "0 0 9 0 9 9 0 9")));

        assertThat(Stream.of(0.5, 2.0, 4.0, 10.0).map(at -> index.nameAt(at, at)))
                .containsExactly("port", "ring", "port", null);
    }

    /** Java's own shapes are the judge, on the plane before it is turned about the poles. */
    @Test
    void manyPolygonsAgreeWithATestOfEachWhereverOnEarthTheyLie() {
        Random random = new Random(1);
        for (double turn : new double[] {0, 175, -183}) {
            List<Path2D> shapes = new ArrayList<>();
            List<Area> areas = new ArrayList<>();
            for (int i = 0; i < 300; i++) {
                double x = random.nextDouble(10);
                double y = random.nextDouble(10);
                double size = 1e-6 + Math.pow(random.nextDouble(), 4) * 3;
                Path2D shape = new Path2D.Double();
                double[][] ring = new double[3 + random.nextInt(i % 10 == 0 ? 200 : 9)][];
                for (int corner = 0; corner < ring.length; corner++) {
                    double angle = 2 * Math.PI * (corner + random.nextDouble(0.4)) / ring.length;
                    double reach = size * random.nextDouble(0.05, 0.5);
                    double[] at = {x + reach * Math.cos(angle), y + reach * Math.sin(angle)};
                    if (corner == 0) {
                        shape.moveTo(at[0], at[1]);
                    } else {
                        shape.lineTo(at[0], at[1]);
                    }
                    ring[corner] = new double[] {Math.IEEEremainder(at[0] + turn, 360), at[1]};
                }
                shapes.add(shape);
                areas.add(Area.of("", ring));
            }
            // With one far away, the others crowd into a few cells of the first grid.
            if (turn != 0) {
                areas.add(area("", "-60 -80 -59 -80 -59 -79"));
            }
            AreaIndex index = new AreaIndex(areas);
            int held = 0;
            for (int i = 0; i < 20_000; i++) {
                double x = random.nextDouble(-1, 13);
                double y = random.nextDouble(-1, 13);
                boolean inside = shapes.stream().anyMatch(shape -> shape.contains(x, y));
                assertThat(index.holds(y, Math.IEEEremainder(x + turn, 360)))
                        .as(x + " " + y)
                        .isEqualTo(inside);
                held += inside ? 1 : 0;
            }
            assertThat(held).isBetween(1000, 10_000);
        }
    }

    @Test
    void refusesWhatIsNoPolygonOnEarth() {
        assertThatThrownBy(() -> area("", "0 0 1 1 0 0")).hasMessageContaining("three different corners");
        assertThatThrownBy(() -> area("", "30 -97 31 -97 31 -98"))
                .hasMessageContaining("longitude and then a latitude");
        for (String box : List.of(
                "120 -40 -120 -40 -120 60 120 60",
                "-170 -20 -170 20 170 20 170 -20",
                "170 -30 170 0 -170 0 -170 -30")) {
            assertThatThrownBy(() -> area("", box)).hasMessageContaining("either way round");
        }
    }
}
