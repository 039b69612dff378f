package io.github.flinkdbscan.engine.internal.opencl;

/**
 * Hosts {@code float64_rate.cl}. Float64 takes about twice as long as float32 on a CPU or a data-centre GPU, and 16 to 64
 * times on a consumer GPU. The slower it is, the longer the float32 filter stays the cheaper one.
 */
final class Float64Rate {
    /** With more, the float32 filter's margin would pass a quarter of eps. */
    private static final int MOST_PATIENCE = 8;

    /** Long beside the cost of a launch. */
    private static final long LEAST_NANOS = 2_000_000;

    private static final int MOST_TURNS = 1 << 15;
    private static final int GROUPS_PER_UNIT = 16;

    private Float64Rate() {}

    /** How many times the usual margin and float64 checks to put up with, before a batch takes the float64 filter. */
    static int patienceFor(double slowdown) {
        return Integer.highestOneBit(Math.max(1, Math.min(MOST_PATIENCE, (int) (slowdown / 4))));
    }

    /** How many times as long float64 takes as float32. */
    static double slowdown(SharedDevice shared, LaunchShape shape) {
        DeviceBuffer unused = DeviceBuffer.onDevice(shared.context, Integer.BYTES);
        try (Program program = Program.build(shared, shape, fitted -> KernelSource.file("float64_rate"));
                DeviceQueue queue = new DeviceQueue(shared)) {
            int items = GROUPS_PER_UNIT
                    * shared.device.computeUnits()
                    * program.shape().groupSize();
            Spin spin = (kernel, turns) -> {
                long start = System.nanoTime();
                program.runItems(queue, kernel, 0, items, turns, unused);
                queue.finish();
                return System.nanoTime() - start;
            };
            return nanosPerTurn(spin, "spin_float64") / nanosPerTurn(spin, "spin_float32");
        } finally {
            SignalHandlers.restore();
            unused.release();
        }
    }

    /** Timed on the host, since some drivers' own clocks are far off. */
    private interface Spin {
        long nanos(String kernel, int turns);
    }

    /** The best of three, because a first launch may compile, and other engines may use the device. */
    private static double nanosPerTurn(Spin spin, String kernel) {
        for (int turns = 64; ; turns *= 2) {
            long best = Long.MAX_VALUE;
            for (int run = 0; run < 3; run++) {
                best = Math.min(best, spin.nanos(kernel, turns));
            }
            if (best >= LEAST_NANOS || turns == MOST_TURNS) {
                return (double) best / turns;
            }
        }
    }
}
