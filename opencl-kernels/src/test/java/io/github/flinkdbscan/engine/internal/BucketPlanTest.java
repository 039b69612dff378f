package io.github.flinkdbscan.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A poor plan gives the right labels slowly, so no other test would notice one. */
class BucketPlanTest {
    private static final int COUNT = 300_000;
    private static final int BUCKETS = 128;

    @ParameterizedTest
    @CsvSource({
        "0, 1000, false",
        "0, 1000, true",
        "1e15, 1000, false",
        "-5, 1e-9, false",
        "0, 1e300, false",
        "7, 0, false"
    })
    void bucketsHaveLikePopulations(double centre, double spread, boolean sorted) {
        double[] points = new SplittableRandom(1)
                .doubles(2 * COUNT, -1, 1)
                .map(x -> centre + spread * x)
                .toArray();
        if (sorted) {
            Arrays.sort(points);
        }
        assertBalanced(points);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-9.97e36, 9.97e36})
    void fillValuesDoNotSpoilTheOtherBuckets(double fill) {
        for (int seed = 0; seed < 20; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            assertBalanced(DoubleStream.generate(() -> random.nextInt(20) == 0 ? fill : random.nextDouble(1000))
                    .limit(2 * COUNT)
                    .toArray());
        }
    }

    private static void assertBalanced(double[] points) {
        BucketPlan plan =
                new BucketPlan(Batch.of(Points.of(Space.sensors(2), points), new DbscanParameters(1, 5)), BUCKETS);
        int[] sizes = new int[BUCKETS];
        for (int point = 0; point < COUNT; point++) {
            int node = 1;
            while (node < BUCKETS) {
                double value = points[2 * point + plan.splits[2 * node]];
                double split = plan.splitValues[node];
                node = 2 * node + ((value == split ? point >= plan.splits[2 * node + 1] : value > split) ? 1 : 0);
            }
            sizes[node - BUCKETS]++;
        }
        assertThat(Arrays.stream(sizes).max().orElseThrow()).isLessThan(5 * COUNT / BUCKETS / 2);
    }
}
