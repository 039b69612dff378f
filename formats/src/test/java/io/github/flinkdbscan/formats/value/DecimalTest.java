package io.github.flinkdbscan.formats.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DecimalTest {
    @Test
    void quickReadingGivesJavasDoubleOrLeavesTheTextAlone() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 100_000; trial++) {
            StringBuilder text = new StringBuilder(random.nextBoolean() ? "-" : "");
            random.ints(random.nextInt(19), 0, 34)
                    .forEach(pick -> text.append(pick < 30 ? (char) ('0' + pick % 10) : "..-e".charAt(pick - 30)));
            String written = text.toString();
            boolean isShort = written.matches("-?\\d*\\.?\\d*")
                    && written.replaceAll("\\D", "").matches(".{1,15}");
            assertThat(Decimal.ofFewDigits(written))
                    .as(written)
                    .isEqualTo(isShort ? Double.valueOf(written) : Double.valueOf(Double.NaN));
        }
    }
}
