package io.github.flinkdbscan.jobs.replay;

import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;

/** One line on a terminal that shows how far a long replay has come. It is silent anywhere else. */
final class ProgressLine implements AutoCloseable {
    private final Timer timer = new Timer("progress", true);
    private boolean shown;
    private boolean closed;

    ProgressLine(Supplier<String> status) {
        // Java can't tell for standard error alone, so the launcher does.
        if (Boolean.getBoolean("flinkdbscan.terminal")) {
            timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            show(status.get());
                        }
                    },
                    2000,
                    500);
        }
    }

    private synchronized void show(String status) {
        if (!closed) {
            System.err.print("\r\033[K" + status);
            shown = true;
        }
    }

    @Override
    public synchronized void close() {
        timer.cancel();
        closed = true;
        if (shown) {
            System.err.print("\r\033[K");
        }
    }
}
