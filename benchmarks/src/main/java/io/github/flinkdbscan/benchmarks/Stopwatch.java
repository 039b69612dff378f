package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Traffic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Times an engine on a workload. */
final class Stopwatch {
    /** Long enough for the JIT compiler to finish with the host code, however small the set. */
    private static final long WARM_UP_NANOS = 1_500_000_000L;

    private static final long MEASURE_NANOS = 500_000_000L;
    private static final int RUNS = 5;

    /** A slow set gets fewer runs. */
    private static final long LONG_NANOS = 2_000_000_000L;

    private Stopwatch() {}

    static void warmUp(Engine engine, Workload workload) {
        for (int run = 0; run < 2; run++) {
            workload.run(engine, PhaseListener.NONE);
            engine.settle();
        }
        long start = System.nanoTime();
        do {
            workload.run(engine, PhaseListener.NONE);
        } while (System.nanoTime() - start < WARM_UP_NANOS);
    }

    /** Throws {@link IllegalStateException} if any run gives other labels than the right ones. */
    static Timing median(Engine engine, Workload workload, RightLabels right) {
        List<Timing> runs = new ArrayList<>();
        long began = System.nanoTime();
        while (wantsMore(runs.size(), 3, began) || System.nanoTime() - began < MEASURE_NANOS) {
            long start = System.nanoTime();
            Clustering answer = workload.run(engine, PhaseListener.NONE);
            runs.add(new Timing((System.nanoTime() - start) / 1e9, answer.clusterCount(), answer.noiseCount()));
            right.require(answer);
        }
        return Timing.median(runs);
    }

    private static boolean wantsMore(int runs, int fewest, long began) {
        return runs < (System.nanoTime() - began < LONG_NANOS ? RUNS : fewest);
    }

    /** What one run asks of the device, and the milliseconds in which the host is not waiting for it. */
    record HostShare(double millis, Traffic traffic) {
        double totalMillis() {
            return millis + traffic.waitedNanos() / 1e6;
        }
    }

    static HostShare hostShare(Engine engine, Runnable work) {
        List<HostShare> runs = new ArrayList<>();
        for (long began = System.nanoTime(); wantsMore(runs.size(), 1, began); ) {
            Traffic before = engine.traffic();
            long start = System.nanoTime();
            work.run();
            Traffic traffic = engine.traffic().since(before);
            runs.add(new HostShare((System.nanoTime() - start - traffic.waitedNanos()) / 1e6, traffic));
        }
        runs.sort(Comparator.comparingDouble(HostShare::millis));
        return runs.get(runs.size() / 2);
    }

    /** From runs of their own, because waiting between phases costs a little. */
    static Profile profile(Engine engine, Workload workload) {
        Profile profile = new Profile();
        for (long began = System.nanoTime(); wantsMore(profile.runs(), 1, began); ) {
            workload.run(engine, profile.nextRun());
        }
        return profile;
    }
}
