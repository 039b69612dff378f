package io.github.flinkdbscan.operator.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputDiffTest {
    /** Such as "a0 b0. c-": each point's name and cluster, with a dot for a border point and a dash for noise. */
    private static List<OutputDiff.Entry> window(String points) {
        return Arrays.stream(points.split(" "))
                .map(point -> point.endsWith("-")
                        ? new OutputDiff.Entry(point.substring(0, 1), -1, Role.NOISE)
                        : new OutputDiff.Entry(
                                point.substring(0, 1),
                                point.charAt(1) - '0',
                                point.endsWith(".") ? Role.BORDER : Role.CORE))
                .toList();
    }

    private static OutputDiff diff(List<OutputDiff.Entry> first, List<OutputDiff.Entry> second) {
        OutputDiff diff = new OutputDiff("A", "B");
        diff.addWindow("w", first, second);
        return diff;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a0 b0 c1 d1 e1 | a0 b0 c0 d0 e0 | 2 points changed cluster; 1 cluster merged from several",
                "a0 b0 c0 d0 e0 | a1 b1 c0 d0 e0 | 2 points changed cluster; 1 cluster split",
                "a0 b- c-       | a1 b0 c0.      | 2 points changed role; 1 cluster born",
                "a0 b0 c1       | a- b- c0       | 2 points changed role; 1 cluster lost",
                "a0 b0. c1      | a0 b1. c1      | 1 point changed cluster",
                "a0 b0.         | a0. b0         | 2 points changed role",
                "a0 a0 b0       | a0 b0 c-       | 1 record only in A; 1 record only in B"
            })
    void tellsEachKindOfChangeAndNoOther(String first, String second, String headings) {
        OutputDiff diff = diff(window(first), window(second));
        assertThat(diff.isSame()).isFalse();
        assertThat(diff.toString()
                        .lines()
                        .filter(line -> line.matches("  \\S.*"))
                        .map(String::strip))
                .containsExactly(headings.split("; "));
    }

    @Test
    void isTheSameExactlyWhenOnlyOrderAndNumbersDiffer() {
        Random random = new Random(1);
        for (int trial = 0; trial < 500; trial++) {
            List<Integer> numbers = new ArrayList<>(List.of(0, 1, 2, 3));
            Collections.shuffle(numbers, random);
            List<OutputDiff.Entry> first = IntStream.range(0, 12)
                    .mapToObj(i -> new OutputDiff.Entry("p" + i, i % 4, Role.values()[i < 8 ? 0 : random.nextInt(2)]))
                    .toList();
            List<OutputDiff.Entry> second = new ArrayList<>();
            first.forEach(entry ->
                    second.add(new OutputDiff.Entry(entry.text(), numbers.get(entry.cluster()), entry.role())));
            Collections.shuffle(second, random);
            assertThat(diff(first, second)).hasToString("A and B are the same: 12 records in 1 window.");
            OutputDiff.Entry moved = second.get(0);
            second.set(
                    0, new OutputDiff.Entry(moved.text(), (moved.cluster() + 1 + random.nextInt(4)) % 5, moved.role()));
            assertThat(diff(first, second).toString()).contains("1 point changed cluster", ": " + moved.text());
        }
    }

    @Test
    void showsOnlyAFewExamples() {
        assertThat(diff(window("a0 b0 c0 d0 e0"), window("a- b- c- d- e-"))).hasToString("""
                        From A to B, in 1 of 1 window:
                          5 points changed role
                            w: core to noise: a
                            w: core to noise: b
                            w: core to noise: c
                          1 cluster lost
                            w: cluster 0 of 5 points, such as a""");
    }
}
