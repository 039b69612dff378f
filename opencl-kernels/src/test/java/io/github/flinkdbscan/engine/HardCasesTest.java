package io.github.flinkdbscan.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Inputs that broke other implementations of DBSCAN, on each engine and algorithm. */
@ParameterizedClass
@EnumSource(Setup.class)
@Timeout(180)
class HardCasesTest {
    private static final Space PLANE = Space.sensors(2);

    @Parameter
    Setup setup;

    @Test
    void borderPointDoesNotJoinTwoClusters() {
        assertThat(onLine(1, 4, -1.9, -1.8, -1.7, -0.9, 0.1, 1, 1.8, 1.9, 2))
                .containsExactly(
                        "CORE 0", "CORE 0", "CORE 0", "CORE 0", "BORDER 1", "CORE 1", "CORE 1", "CORE 1", "CORE 1");
    }

    @Test
    void borderTieGoesToTheSmallerCore() {
        assertThat(onLine(1, 4, 2, 2, 1, 0, -1, -2, -2))
                .containsExactly("BORDER 1", "BORDER 1", "CORE 1", "BORDER 0", "CORE 0", "BORDER 0", "BORDER 0");
    }

    @Test
    void coreWhoseNeighboursAllGoElsewhereIsAClusterOfOne() {
        double[] star = {
            0, 0, 1, 0, -1, 0, 0, 1, 1.5, 0, 2.4, 0, 2.4, 0, -1.5, 0, -2.4, 0, -2.4, 0, 0, 1.5, 0, 2.4, 0, 2.4
        };
        List<String> labels = setup.labels(Points.of(PLANE, star), new DbscanParameters(1, 4));
        assertThat(labels.subList(0, 4)).containsExactly("CORE 1", "BORDER 3", "BORDER 0", "BORDER 2");
    }

    @Test
    void pointsExactlyEpsApartAreNeighbours() {
        assertThat(setup.labels(
                        Points.of(PLANE, new double[] {0, 0, 3, 4, 6, Math.nextUp(8.0)}), new DbscanParameters(5, 2)))
                .containsExactly("CORE 0", "CORE 0", "NOISE -1");
    }

    @Test
    void largeCoordinatesGiveTheFloat64Answer() {
        matchesBruteForce(
                PLANE,
                new SplittableRandom(1).doubles(1200, 6_450_000, 6_450_025).toArray(),
                1,
                4);
        matchesBruteForce(
                PLANE, new SplittableRandom(2).doubles(1200, 1e9, 1e9 + 0.25).toArray(), 0.01, 4);
    }

    @Test
    void differencesThatOverflowAreFarApart() {
        double most = Double.MAX_VALUE;
        matchesBruteForce(
                PLANE,
                new double[] {most, most, most, most, -most, most, -most, -most, 0, 0, -0.0, Double.MIN_VALUE},
                1,
                2);
    }

    @Test
    void extentOfWholeCellsDoesNotWrapIntoTheNextRow() {
        double cell = 1 / Math.sqrt(2);
        double[] edges = IntStream.range(0, 40)
                .boxed()
                .flatMapToDouble(i -> DoubleStream.of(i % 2 * 8 * cell, i / 2 * cell))
                .toArray();
        assertThat(setup.cluster(Points.of(PLANE, edges), new DbscanParameters(1, 2))
                        .clusterCount())
                .isEqualTo(2);
    }

    @Test
    void eightWideDimensionsOverflowNoCellIndex() {
        double[] pairs = new SplittableRandom(3).doubles(8 * 600, 0, 1e5).toArray();
        for (int i = 0; i < 8 * 200; i++) {
            pairs[i] = pairs[i + 8 * 200] + 0.3;
        }
        assertThat(matchesBruteForce(Space.sensors(8), pairs, 1, 2).clusterCount())
                .isEqualTo(200);
    }

    @Test
    void neighboursAcrossACellCornerAreFound() {
        double[] diagonal = IntStream.range(0, 8 * 100)
                .mapToDouble(i -> i / 8 * 0.999 / Math.sqrt(8))
                .toArray();
        assertThat(matchesBruteForce(Space.sensors(8), diagonal, 1, 2).clusterCount())
                .isEqualTo(1);
    }

    @Test
    void shuffledPointsKeepTheirLabels() {
        double[] points =
                new SplittableRandom(4).ints(20_000, 0, 150).asDoubleStream().toArray();
        List<Integer> order = new ArrayList<>(IntStream.range(0, 10_000).boxed().toList());
        Collections.shuffle(order, new Random(4));
        double[] shuffled = order.stream()
                .flatMapToDouble(i -> Arrays.stream(points, 2 * i, 2 * i + 2))
                .toArray();
        List<String> labels = setup.labels(Points.of(PLANE, points), new DbscanParameters(1, 4));
        assertThat(setup.labels(Points.of(PLANE, shuffled), new DbscanParameters(1, 4)))
                .isEqualTo(order.stream().map(labels::get).toList());
    }

    @Test
    void denseBlobsNeedNoNeighbourLists() {
        SplittableRandom random = new SplittableRandom(5);
        double[] blobs = IntStream.range(0, 2 * 12 * 15_000)
                .mapToDouble(i -> i / 2 % 12 * 100 + random.nextDouble(3))
                .toArray();
        assertCounts(setup.cluster(Points.of(PLANE, blobs), new DbscanParameters(1, 10)), 12, 0);
    }

    @Test
    void millionCopiesAreOneClusterOrAllNoise() {
        Points copies = Points.of(PLANE, new double[2_000_000]);
        assertCounts(setup.cluster(copies, new DbscanParameters(1, 5)), 1, 0);
        assertCounts(setup.cluster(copies, new DbscanParameters(1, 1_000_001)), 0, 1_000_000);
    }

    @Test
    void heapsOnEitherSideOfEpsAreToldApart() {
        for (double gap : new double[] {1, Math.nextUp(1.0)}) {
            double[] heaps = IntStream.range(0, 2 * 6_000)
                    .mapToDouble(i -> i % 4 == 0 ? gap : 0)
                    .toArray();
            assertCounts(setup.cluster(Points.of(PLANE, heaps), new DbscanParameters(1, 5)), gap == 1 ? 1 : 2, 0);
        }
    }

    @Test
    void emptyAndTinyBatchesWork() {
        assertThat(onLine(1, 1)).isEmpty();
        assertThat(onLine(1, 1, 7)).containsExactly("CORE 0");
        assertThat(onLine(1, 2, 7)).containsExactly("NOISE -1");
        assertThat(onLine(1, 1, 9, 5, 5.5)).containsExactly("CORE 1", "CORE 0", "CORE 0");
    }

    @Test
    void weightsAddUpWithoutOverflow() {
        int most = Integer.MAX_VALUE;
        Points heavy = Points.of(PLANE, new double[] {0, 0, 0, 0, 0, 0, 5, 5}, new int[] {most, most, 2, most - 1});
        assertThat(setup.labels(heavy, new DbscanParameters(1, most)))
                .containsExactly("CORE 0", "CORE 0", "CORE 0", "NOISE -1");
    }

    @Test
    void countsAroundLaunchBoundariesWork() {
        for (int count :
                new int[] {15, 16, 17, 127, 128, 129, 255, 256, 257, 4095, 4097, 65_535, 65_536, 65_537, 4_194_305}) {
            // Rows of 1,000 points half an eps apart, each row a cluster.
            double[] rows = IntStream.range(0, 2 * count)
                    .mapToDouble(i -> i % 2 == 0 ? i / 2 / 1000 * 2 : i / 2 % 1000 * 0.5)
                    .toArray();
            Clustering answer = setup.cluster(Points.of(PLANE, rows), new DbscanParameters(1, 3));
            assertThat(IntStream.range(0, count)
                            .filter(i -> answer.cluster(i) != i / 1000)
                            .count())
                    .as("of %d", count)
                    .isZero();
        }
    }

    @Test
    void antimeridianAndPolesSplitNothing() {
        assertCounts(
                setup.cluster(
                        Points.of(Space.gps(), new double[] {0, 179.9, 0, -179.9, 0, 180.2}),
                        new DbscanParameters(23_000, 2)),
                1,
                0);
        double[] ring = IntStream.range(0, 720)
                .mapToDouble(i -> i % 2 == 0 ? 89.99 : i / 2 - 180)
                .toArray();
        assertCounts(setup.cluster(Points.of(Space.gps(), ring), new DbscanParameters(20, 3)), 1, 0);
        assertCounts(
                setup.cluster(
                        Points.of(Space.gps(), new double[] {90, 0, -90, 0}), new DbscanParameters(20_100_000, 2)),
                1,
                0);
    }

    @Test
    void gpsPairsAMicrometreFromEpsAreDecidedRightly() {
        for (double off : new double[] {-1e-6, 1e-6}) {
            double degrees = Math.toDegrees((500 + off) / 6_371_008.8);
            Points pairs = Points.of(
                    Space.gps(), new double[] {44.998, 7, 44.998 + degrees, 7, 0, 134.999, 0, 134.999 + degrees});
            assertThat(setup.cluster(pairs, new DbscanParameters(500, 2)).clusterCount())
                    .isEqualTo(off < 0 ? 2 : 0);
        }
    }

    @Test
    void gpsTiesFallTheSameWayOnEveryEngine() {
        Points lattice = Points.of(
                Space.gps(),
                new SplittableRandom(6)
                        .ints(4000, -30, 30)
                        .mapToDouble(i -> i * 1e-3)
                        .toArray());
        DbscanParameters parameters = new DbscanParameters(Math.toRadians(1e-3) * 6_371_008.8, 4);
        assertThat(setup.labels(lattice, parameters)).isEqualTo(Setup.JVM_FDBSCAN.labels(lattice, parameters));
    }

    private List<String> onLine(double eps, int minPoints, double... xs) {
        return setup.labels(
                Points.of(
                        PLANE,
                        Arrays.stream(xs).flatMap(x -> DoubleStream.of(x, 0)).toArray()),
                new DbscanParameters(eps, minPoints));
    }

    private Clustering matchesBruteForce(Space space, double[] coordinates, double eps, int minPoints) {
        Points points = Points.of(space, coordinates);
        DbscanParameters parameters = new DbscanParameters(eps, minPoints);
        Clustering answer = setup.cluster(points, parameters);
        assertThat(BruteForce.labels(answer, points.count())).isEqualTo(BruteForce.labels(points, parameters));
        return answer;
    }

    private static void assertCounts(Clustering answer, int clusters, int noise) {
        assertThat(List.of(answer.clusterCount(), answer.noiseCount())).containsExactly(clusters, noise);
    }
}
