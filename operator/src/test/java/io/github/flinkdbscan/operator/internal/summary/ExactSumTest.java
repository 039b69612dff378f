package io.github.flinkdbscan.operator.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ExactSumTest {
    @Test
    void quickMeanHasTheBitsOfTheOneInDecimals() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 20_000; trial++) {
            ExactSum sum = new ExactSum();
            int count = 1 + random.nextInt(trial % 2 == 0 ? 4 : 40);
            double centre = trial % 3 == 0 ? 0 : Math.scalb(random.nextGaussian(), random.nextInt(-1000, 1000));
            double spread = Math.scalb(centre == 0 ? 1 : centre, -random.nextInt(60));
            for (int i = 0; i < count; i++) {
                sum.add(centre + spread * (trial % 5 == 0 ? random.nextInt(-2, 3) : random.nextGaussian()));
            }
            assertThat(sum.mean(count)).as("trial %d", trial).isEqualTo(Double.valueOf(sum.meanInDecimals(count)));
        }
    }
}
