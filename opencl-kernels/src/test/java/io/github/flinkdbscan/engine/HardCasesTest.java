package io.github.flinkdbscan.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.cases.HardCase;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The right answer to each {@link HardCase}, on each engine and algorithm. */
@ParameterizedClass
@EnumSource(Setup.class)
@Timeout(180)
class HardCasesTest {
    @Parameter
    Setup setup;

    @Test
    void borderPointDoesNotJoinTwoClusters() {
        assertThat(labels(only(HardCase.BORDER_BETWEEN_CLUSTERS)))
                .containsExactly(
                        "CORE 0", "CORE 0", "CORE 0", "CORE 0", "BORDER 1", "CORE 1", "CORE 1", "CORE 1", "CORE 1");
    }

    @Test
    void borderTieGoesToTheSmallerCore() {
        assertThat(labels(only(HardCase.BORDER_TIE)))
                .containsExactly("BORDER 1", "BORDER 1", "CORE 1", "BORDER 0", "CORE 0", "BORDER 0", "BORDER 0");
    }

    @Test
    void coreWhoseNeighboursAllGoElsewhereIsAClusterOfOne() {
        assertThat(labels(only(HardCase.CORE_WITHOUT_BORDERS)))
                .startsWith("CORE 1", "BORDER 3", "BORDER 0", "BORDER 2");
    }

    @Test
    void pointsExactlyEpsApartAreNeighbours() {
        assertThat(labels(only(HardCase.EXACTLY_EPS_APART))).containsExactly("CORE 0", "CORE 0", "NOISE -1");
    }

    @Test
    void largeCoordinatesGiveTheFloat64Answer() {
        HardCase.LARGE_COORDINATES.batches().forEach(this::matchesBruteForce);
    }

    @Test
    void differencesThatOverflowAreFarApart() {
        matchesBruteForce(only(HardCase.OVERFLOWING_DIFFERENCES));
    }

    @Test
    void extentOfWholeCellsDoesNotWrapIntoTheNextRow() {
        assertThat(cluster(only(HardCase.WHOLE_CELLS)).clusterCount()).isEqualTo(2);
    }

    @Test
    void eightWideDimensionsOverflowNoCellIndex() {
        assertThat(matchesBruteForce(only(HardCase.EIGHT_WIDE_DIMENSIONS)).clusterCount())
                .isEqualTo(200);
    }

    @Test
    void neighboursAcrossACellCornerAreFound() {
        assertThat(matchesBruteForce(only(HardCase.CELL_CORNERS)).clusterCount())
                .isEqualTo(1);
    }

    @Test
    void shuffledPointsKeepTheirLabels() {
        Request batch = only(HardCase.LATTICE);
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, batch.points().count()).boxed().toList());
        Collections.shuffle(order, new Random(4));
        double[] shuffled = order.stream()
                .flatMapToDouble(i -> Arrays.stream(batch.points().coordinates(), 2 * i, 2 * i + 2))
                .toArray();
        List<String> labels = labels(batch);
        assertThat(setup.labels(Points.of(batch.points().space(), shuffled), batch.parameters()))
                .isEqualTo(order.stream().map(labels::get).toList());
    }

    @Test
    void denseBlobsNeedNoNeighbourLists() {
        assertThat(counts(HardCase.DENSE_BLOBS)).containsExactly(new Counts(12, 0));
    }

    @Test
    void millionCopiesAreOneClusterOrAllNoise() {
        assertThat(counts(HardCase.MILLION_COPIES)).containsExactly(new Counts(1, 0), new Counts(0, 1_000_000));
    }

    @Test
    void heapsOnEitherSideOfEpsAreToldApart() {
        assertThat(counts(HardCase.HEAPS_AROUND_EPS)).containsExactly(new Counts(1, 0), new Counts(2, 0));
    }

    @Test
    void emptyAndTinyBatchesWork() {
        assertThat(HardCase.TINY_BATCHES.batches().stream().map(this::labels))
                .containsExactly(
                        List.of(), List.of("CORE 0"), List.of("NOISE -1"), List.of("CORE 1", "CORE 0", "CORE 0"));
    }

    @Test
    void weightsAddUpWithoutOverflow() {
        assertThat(labels(only(HardCase.HUGE_WEIGHTS))).containsExactly("CORE 0", "CORE 0", "CORE 0", "NOISE -1");
    }

    @Test
    void countsAroundLaunchBoundariesWork() {
        for (Request rows : HardCase.LAUNCH_BOUNDARIES.batches()) {
            Clustering answer = cluster(rows);
            assertThat(IntStream.range(0, rows.points().count())
                            .filter(i -> answer.cluster(i) != i / 1000)
                            .count())
                    .as("of %d", rows.points().count())
                    .isZero();
        }
    }

    @Test
    void antimeridianAndPolesSplitNothing() {
        assertThat(counts(HardCase.ANTIMERIDIAN_AND_POLES)).hasSize(3).containsOnly(new Counts(1, 0));
    }

    @Test
    void gpsPairsAMicrometreFromEpsAreDecidedRightly() {
        assertThat(counts(HardCase.GPS_AROUND_EPS)).containsExactly(new Counts(2, 0), new Counts(0, 4));
    }

    @Test
    void gpsTiesFallTheSameWayOnEveryEngine() {
        Request lattice = only(HardCase.GPS_LATTICE);
        assertThat(labels(lattice)).isEqualTo(Setup.JVM_FDBSCAN.labels(lattice.points(), lattice.parameters()));
    }

    private record Counts(int clusters, int noise) {}

    private static Request only(HardCase hardCase) {
        List<Request> batches = hardCase.batches();
        assertThat(batches).hasSize(1);
        return batches.get(0);
    }

    private Clustering cluster(Request batch) {
        return setup.cluster(batch.points(), batch.parameters());
    }

    private List<String> labels(Request batch) {
        return setup.labels(batch.points(), batch.parameters());
    }

    private List<Counts> counts(HardCase hardCase) {
        return hardCase.batches().stream()
                .map(this::cluster)
                .map(answer -> new Counts(answer.clusterCount(), answer.noiseCount()))
                .toList();
    }

    private Clustering matchesBruteForce(Request batch) {
        Clustering answer = cluster(batch);
        assertThat(BruteForce.labels(answer, batch.points().count()))
                .isEqualTo(BruteForce.labels(batch.points(), batch.parameters()));
        return answer;
    }
}
