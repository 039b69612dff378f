package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Linking;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Setup;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Dense sets that face each other from about eps apart, where tilted boxes decide what is searched. */
@ParameterizedClass
@ValueSource(strings = {"jvm", "cpu", "gpu"})
class FacingSetsTest {
    private static final Space SPACE = Space.sensors(3);
    private static final DbscanParameters RULE = new DbscanParameters(1, 10);

    @Parameter
    String kind;

    @Test
    void tiltedBoxesChangeNoLabel() {
        for (Space space : List.of(SPACE, RandomBatch.TIME_AND_HEADING)) {
            try (Engine engine = open(space, Linking.FACING)) {
                for (int seed = 0; seed < 40; seed++) {
                    RandomBatch batch = RandomBatch.of(space, seed, 6000);
                    assertThat(BruteForce.labels(
                                    engine.cluster(batch.points(), batch.parameters()),
                                    batch.points().count()))
                            .as("%s, seed %d", space, seed)
                            .isEqualTo(Setup.JVM_FDBSCAN.labels(batch.points(), batch.parameters()));
                }
            }
        }
    }

    /** The sets are a hair over eps apart, but for one pair, so a box that is too thin by any margin loses the link. */
    @Test
    void onePairThatIsBarelyWithinEpsJoinsTheSets() {
        try (Engine engine = open(SPACE, Linking.FACING)) {
            for (int seed = 0; seed < 60; seed++) {
                double radius = new double[] {Double.NaN, 0, 0.3}[seed % 3];
                double offset = seed % 4 == 0 ? 1e3 : 0;
                for (double bridge : new double[] {1 - 1e-10, 1 + 1e-10}) {
                    assertThat(engine.cluster(facing(seed, 6000, radius, 1 + 1e-9, bridge, offset), RULE)
                                    .clusterCount())
                            .as("seed %d, bridge %s", seed, bridge)
                            .isEqualTo(bridge < 1 ? 1 : 2);
                }
            }
        }
    }

    /** Lines are thin in two directions, and the second set is a few strays among the first. */
    @Test
    void onePairJoinsTwoLinesOfVeryDifferentDensity() {
        try (Engine engine = open(SPACE, Linking.FACING)) {
            for (int seed = 0; seed < 20; seed++) {
                for (double bridge : new double[] {1 - 1e-10, 1 + 1e-10}) {
                    assertThat(engine.cluster(lines(seed, bridge), RULE).clusterCount())
                            .as("seed %d, bridge %s", seed, bridge)
                            .isEqualTo(bridge < 1 ? 1 : 2);
                }
            }
        }
    }

    private static Points lines(int seed, double bridge) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] along = direction(random);
        double flat = Math.hypot(along[0], along[1]);
        double[] across = {-along[1] / flat, along[0] / flat, 0};
        double[] points = new double[3 * 6000];
        double distance = 0;
        for (int point = 0; point < points.length / 3; point++) {
            distance = point == 1 ? distance : random.nextDouble(0.5);
            double height = point == 1 ? bridge : point % 20 == 1 ? 1 + 1e-9 : 0;
            for (int axis = 0; axis < 3; axis++) {
                points[3 * point + axis] = distance * along[axis] + height * across[axis];
            }
        }
        return Points.of(SPACE, points);
    }

    @Test
    void plainWalksGiveUpOnFacingSetsAlone() {
        try (Engine engine = open(SPACE, Linking.PLAIN)) {
            assertThat(attempts(engine, facing(1, 40_000, Double.NaN, 1.01, 1.01, 0), 2))
                    .isEqualTo(2);
            assertThat(attempts(engine, facing(2, 40_000, 0, 1.001, 0.9999, 0), 1))
                    .isBetween(1L, 2L);
            assertThat(attempts(engine, facing(3, 40_000, Double.NaN, 2, 2, 0), 2))
                    .isEqualTo(1);
            assertThat(attempts(engine, facing(4, 40_000, Double.NaN, 0.5, 0.5, 0), 1))
                    .isEqualTo(1);
        }
    }

    private static long attempts(Engine engine, Points points, int clusters) {
        List<PhaseListener.Phase> phases = new ArrayList<>();
        assertThat(engine.cluster(points, RULE, phases::add).clusterCount()).isEqualTo(clusters);
        return phases.stream().filter(PhaseListener.Phase.LINKS::equals).count();
    }

    /** Two tilted planes if the radius is NaN, and otherwise two spheres. The first two points are {@code bridge} apart. */
    private static Points facing(int seed, int count, double radius, double gap, double bridge, double offset) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] tilt = direction(random);
        double[] points = new double[3 * count];
        double[] along = tilt;
        for (int point = 0; point < count; point++) {
            along = point == 1 ? along : direction(random);
            double height = point % 2 == 0 ? 0 : point == 1 ? bridge : gap;
            double share = along[0] * tilt[0] + along[1] * tilt[1] + along[2] * tilt[2];
            for (int axis = 0; axis < 3; axis++) {
                points[3 * point + axis] = offset
                        + (Double.isNaN(radius)
                                ? along[axis] + (height - share) * tilt[axis]
                                : (radius + height) * along[axis]);
            }
        }
        return Points.of(SPACE, points);
    }

    private static double[] direction(SplittableRandom random) {
        double[] vector = DoubleStream.generate(random::nextGaussian).limit(3).toArray();
        double length = Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
        return Arrays.stream(vector).map(x -> x / length).toArray();
    }

    private Engine open(Space space, Linking first) {
        if (kind.equals("jvm")) {
            return new JvmEngine(Algorithm.DENSEBOX, first);
        }
        Device device = Tools.openCl();
        OpenClEngine engine = new OpenClEngine(
                device,
                kind.equals("cpu") ? LaunchShape.cpu(device) : LaunchShape.gpu(device),
                space,
                EngineOptions.of(EngineKind.OPENCL));
        engine.phases.firstLinking = first;
        return engine;
    }
}
