package io.github.flinkdbscan.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The CSV files of {@code bench replay}. Each covers ten minutes in time order, and each id reports twice a minute. */
final class ReplayInputs {
    private ReplayInputs() {}

    static Path city(Path folder, int rows) throws IOException {
        Path file = folder.resolve("city-" + rows + ".csv");
        if (Files.exists(file)) {
            return file;
        }
        double[] degrees = Suite.inDegrees(Suite.city(rows));
        return write(file, rows, "lat,lon", row -> rounded(degrees[2 * row]) + "," + rounded(degrees[2 * row + 1]));
    }

    /** One normal cloud in seven dimensions. */
    static Path sensors(Path folder, int rows) throws IOException {
        SplittableRandom random = new SplittableRandom(7);
        return write(
                folder.resolve("sensors.csv"),
                rows,
                "s1,s2,s3,s4,s5,s6,s7",
                row -> DoubleStream.generate(random::nextGaussian)
                        .limit(7)
                        .mapToObj(ReplayInputs::rounded)
                        .collect(Collectors.joining(",")));
    }

    private static Path write(Path file, int rows, String axes, IntFunction<String> position) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("id,time," + axes + "\n");
            for (int row = 0; row < rows; row++) {
                out.write("v" + row % Math.max(1, rows / 20) + ","
                        + CityTopic.startOf(0).plusMillis(600_000L * row / rows) + "," + position.apply(row) + "\n");
            }
        }
        return file;
    }

    private static String rounded(double value) {
        return String.valueOf(Math.rint(value * 1e6) / 1e6);
    }
}
