package io.github.flinkdbscan.jobs.flink;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** An action that runs once: on close, or at exit. At exit the newest runs first, as nested blocks would close. */
public final class OnExit implements AutoCloseable {
    private static final Deque<OnExit> PENDING = new ConcurrentLinkedDeque<>();
    private static volatile boolean exiting;

    static {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            exiting = true;
                            PENDING.forEach(OnExit::close);
                        },
                        "clean-up"));
    }

    private final Runnable action;
    private boolean done;

    public OnExit(Runnable action) {
        this.action = action;
        PENDING.push(this);
    }

    /** Whether the process is ending, so that what fails now is no news. */
    public static boolean isExiting() {
        return exiting;
    }

    @Override
    public synchronized void close() {
        if (!done) {
            done = true;
            try {
                action.run();
            } finally {
                PENDING.remove(this);
            }
        }
    }
}
