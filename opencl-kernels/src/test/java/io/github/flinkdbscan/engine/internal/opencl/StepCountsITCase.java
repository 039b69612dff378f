package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.testing.Tools;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps of the longest work-items at a million points, in a GPU's launch shape. */
class StepCountsITCase {
    private static final int COUNT = 1_000_000;

    @ParameterizedTest
    @CsvSource({"2, 0", "2, 0.5", "2, 1", "7, 0.9"})
    void noWorkItemHoldsUpALaunch(int dimensions, double shareInHeaps) {
        SplittableRandom random = new SplittableRandom(1);
        double[] points = random.doubles((long) COUNT * dimensions, 0, 1000).toArray();
        // Fifty dense heaps, of which one is copies of a point.
        for (int i = 0; i < shareInHeaps * points.length; i++) {
            int heap = i / dimensions % 50;
            points[i] = 20 * heap + random.nextGaussian(0, 0.002 * heap);
        }
        StepCounts counts =
                StepCounts.of(Tools.openCl(), Points.of(Space.sensors(dimensions), points), new DbscanParameters(1, 5));
        assertThat(counts.worst(false).getValue()).as("%s", counts.longest()).isBetween(100, 1000);
        // Each of a walk's 256 nodes takes a few turns of the inner loops.
        assertThat(counts.worst(true).getValue()).as("%s", counts.longest()).isBetween(1, 256 * 20);
    }

    @Test
    void everyLoopThatIsNotUnrolledIsCounted() {
        String source = StepCounts.counting(
                KernelSource.of(new Axes(Space.gps(), false), LaunchShape.gpu(Tools.openCl()), false));
        assertThat(source.substring(source.indexOf("#define FANOUT 16"))
                        .lines()
                        .filter(Pattern.compile("^[^/]*\\b(for|while) \\(").asPredicate()))
                .hasSizeGreaterThan(50)
                .allMatch(line -> line.contains("step_taken") || line.contains("_Pragma(\"unroll\") for"));
    }
}
