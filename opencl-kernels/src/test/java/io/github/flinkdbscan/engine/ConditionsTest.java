package io.github.flinkdbscan.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Neighbours that must also be close in further values. */
class ConditionsTest {
    private static final Space HEADING = Space.sensors(1).within(Condition.angle(20));
    private static final DbscanParameters PAIRS = new DbscanParameters(1, 2);

    @Test
    void jvmEngineFollowsTheDefinition() {
        for (int seed = 0; seed < 500; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Space space = seed % 3 == 0 ? Space.gps() : Space.sensors(1 + random.nextInt(8));
            for (int left = random.nextInt(4); left >= 0; left--) {
                space = space.within(new Condition(limit(random), random.nextBoolean()));
            }
            check(space, seed, Setup.JVM_FDBSCAN, Setup.JVM_DENSEBOX);
        }
    }

    @Test
    void kernelsFollowTheDefinitionInBothShapes() {
        Tools.openCl();
        for (int seed = 0; seed < 240; seed++) {
            SplittableRandom random = new SplittableRandom(seed % 24);
            Space space =
                    Space.gps().within(Condition.difference(limit(random))).within(Condition.angle(limit(random)));
            check(
                    space,
                    seed,
                    Setup.CPU_SHAPE_FDBSCAN,
                    Setup.CPU_SHAPE_DENSEBOX,
                    Setup.GPU_SHAPE_DENSEBOX,
                    Setup.GPU_SHAPE_NO_FLOAT64);
        }
    }

    @Test
    void kernelsTakeTheMostAxesThatThereAre() {
        Tools.openCl();
        Space space = Space.sensors(8)
                .within(Condition.angle(45))
                .within(Condition.difference(2))
                .within(Condition.difference(0))
                .within(Condition.angle(0.3));
        for (int seed = 0; seed < 60; seed++) {
            check(space, seed, Setup.CPU_SHAPE_DENSEBOX);
        }
    }

    @Test
    void enginesAgreeOnLargeBatches() {
        Tools.openCl();
        for (int seed = 0; seed < 16; seed++) {
            RandomBatch batch = RandomBatch.of(RandomBatch.TIME_AND_HEADING, seed, 120_000);
            Clustering expected = Setup.JVM_FDBSCAN.cluster(batch.points(), batch.parameters());
            for (Setup setup : List.of(Setup.JVM_DENSEBOX, Setup.CPU_SHAPE_DENSEBOX, Setup.GPU_SHAPE_DENSEBOX)) {
                assertThat(Labels.firstDifference(
                                setup.cluster(batch.points(), batch.parameters()),
                                expected,
                                batch.points().count()))
                        .as("%s, seed %d", setup, seed)
                        .isNull();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "350, 10, 1",
        "-10, 370, 1",
        "350, 10.001, 0",
        "-1e-20, 20, 1",
        "720, -380, 1",
        "170, 190, 1",
        "0, 180, 0"
    })
    void anglesWrapAndTheLimitIsIncluded(double a, double b, int clusters) {
        double[] given = {0, a, 0, b};
        assertThat(Setup.JVM_DENSEBOX.cluster(Points.of(HEADING, given), PAIRS).clusterCount())
                .isEqualTo(clusters);
        assertThat(given).containsExactly(0, a, 0, b);
    }

    @Test
    void clustersOnOneSpotAreNumberedByTheirWrappedValues() {
        assertThat(Setup.JVM_DENSEBOX.labels(Points.of(HEADING, new double[] {0, -90, 0, -90, 0, 450, 0, 90}), PAIRS))
                .containsExactly("CORE 1", "CORE 1", "CORE 0", "CORE 0");
    }

    @Test
    void borderPointGoesToTheNearestByPositionAlone() {
        double[] points = {0, 50, -0.9, 50, -1.5, 50, 0.5, 70, 1.2, 70};
        assertThat(Setup.JVM_DENSEBOX.labels(
                        Points.of(HEADING, points, new int[] {1, 1, 9, 1, 9}), new DbscanParameters(1, 5)))
                .containsExactly("BORDER 1", "CORE 0", "CORE 0", "CORE 1", "CORE 1");
    }

    @Test
    void badLimitsAndValuesAreNamed() {
        assertThatThrownBy(() -> Condition.difference(-1)).hasMessageContaining("the limit is -1.0");
        assertThatThrownBy(() -> Condition.angle(Double.NaN)).hasMessageContaining("the limit is NaN");
        Condition one = Condition.difference(1);
        assertThatThrownBy(() -> HEADING.within(one).within(one).within(one).within(one))
                .hasMessageContaining("limit of 4 conditions");
        assertThatThrownBy(() -> Points.of(Space.gps().within(one), new double[] {0, 0, 1, 0, 0, Double.NaN}))
                .hasMessage("point 1: coordinate 3 is NaN, not a finite number");
    }

    private static double limit(SplittableRandom random) {
        double[] limits = {0, 0.3, 2, 2, 30, 30, 170, 180, 60_000, 1e30};
        return limits[random.nextInt(limits.length)];
    }

    private static void check(Space space, long seed, Setup... setups) {
        RandomBatch batch = RandomBatch.of(space, seed, 700);
        List<String> expected = BruteForce.labels(batch.points(), batch.parameters());
        for (Setup setup : setups) {
            assertThat(setup.labels(batch.points(), batch.parameters()))
                    .as("%s, %s, seed %d", setup, space, seed)
                    .isEqualTo(expected);
        }
    }
}
