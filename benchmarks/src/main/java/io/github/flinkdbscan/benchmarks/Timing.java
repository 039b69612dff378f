package io.github.flinkdbscan.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The time and the answer of one program on one set, as the line that ours and the peers print. */
record Timing(double seconds, long clusters, long noise) {
    private static final Pattern LINE =
            Pattern.compile("seconds=(\\d*\\.?\\d+(?:[eE][-+]?\\d+)?) clusters=(\\d{1,18}) noise=(\\d{1,18})");

    /** The last such line in a program's output. */
    static Optional<Timing> parse(String output) {
        return LINE.matcher(output)
                .results()
                .reduce((earlier, later) -> later)
                .map(line -> new Timing(
                        Double.parseDouble(line.group(1)),
                        Long.parseLong(line.group(2)),
                        Long.parseLong(line.group(3))));
    }

    static Timing median(List<Timing> timings) {
        return timings.stream()
                .sorted(Comparator.comparingDouble(Timing::seconds))
                .toList()
                .get(timings.size() / 2);
    }

    boolean sameCountsAs(Timing other) {
        return clusters == other.clusters && noise == other.noise;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "seconds=%.6f clusters=%d noise=%d", seconds, clusters, noise);
    }
}
