package io.github.flinkdbscan.engine.internal.opencl;

import java.util.function.Supplier;

/** Sums the time in which at least one thread waits for a device. The rest is time in which the device waits for the host. */
final class WaitClock {
    private int waiting;
    private long since;
    private long nanos;

    <T> T during(Supplier<T> wait) {
        change(1);
        try {
            return wait.get();
        } finally {
            change(-1);
        }
    }

    private synchronized void change(int threads) {
        long now = System.nanoTime();
        nanos += waiting > 0 ? now - since : 0;
        since = now;
        waiting += threads;
    }

    synchronized long nanos() {
        return nanos;
    }
}
