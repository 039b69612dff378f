package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** {@code bench small}. */
@Command(
        name = "small",
        description = "Times many small windows on each engine, which shows from what size a device pays.")
final class SmallWindowsBenchmark implements Callable<Integer> {
    private static final int KEYS = 10_000;
    private static final int KEY_POINTS = 50;
    private static final int RUNS = 10;

    @Override
    public Integer call() {
        System.out.printf("%8s %12s %12s %12s   (milliseconds a window)%n", "points", "auto", "opencl", "jvm");
        for (int size : new int[] {50, 500, 1_000, 2_000, 3_000, 5_000, 10_000, 20_000, 50_000}) {
            Workload workload =
                    Objects.requireNonNull(Suite.of(size).get("city-gps")).get();
            RightLabels right = workload.rightLabels();
            System.out.printf(Locale.ROOT, "%8d", size);
            for (EngineKind kind : EngineKind.values()) {
                try (Engine engine =
                        Engines.open(workload.space(), EngineOptions.of(kind), DeviceAssignment.ANYWHERE)) {
                    Stopwatch.warmUp(engine, workload);
                    System.out.printf(
                            Locale.ROOT,
                            " %12.3f",
                            Stopwatch.median(engine, workload, right).seconds() * 1e3);
                }
            }
            System.out.println();
        }
        System.out.printf(
                "%n%,d windows of %d points, as one watermark closes them   (CPU-seconds)%n%8s", KEYS, KEY_POINTS, "");
        for (EngineKind kind : EngineKind.values()) {
            System.out.printf(Locale.ROOT, " %12.3f", manyKeys(kind));
        }
        System.out.println();
        return 0;
    }

    private static double manyKeys(EngineKind kind) {
        Workload city = Objects.requireNonNull(Suite.of(KEYS * KEY_POINTS).get("city-gps"))
                .get();
        // So few points of a city need a wide eps to have clusters.
        DbscanParameters parameters = new DbscanParameters(2000, 4);
        List<Request> windows = IntStream.range(0, KEYS)
                .mapToObj(key -> new Request(
                        Points.of(
                                city.space(),
                                Arrays.copyOfRange(
                                        city.coordinates(), 2 * key * KEY_POINTS, 2 * (key + 1) * KEY_POINTS)),
                        parameters))
                .toList();
        try (Engine engine = Engines.open(city.space(), EngineOptions.of(kind), DeviceAssignment.ANYWHERE)) {
            Duration start = Duration.ZERO;
            for (int run = -RUNS; run < RUNS; run++) {
                start = run == 0 ? cpuTime() : start;
                engine.clusterAll(windows);
                engine.settle();
            }
            return cpuTime().minus(start).toNanos() / 1e9 / RUNS;
        }
    }

    static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }
}
