package io.github.flinkdbscan.engine.internal.parallel;

import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Work that the common pool does while the caller does something else. */
public final class Meanwhile {
    private Meanwhile() {}

    /**
     * Returns a way to wait for the result. The caller does the work itself at that point if the pool has not begun it, or if
     * the work is for too few points to be worth another thread.
     */
    public static <T> Supplier<T> start(int points, Callable<T> work) {
        ForkJoinTask<T> task = ForkJoinTask.adapt(work);
        AtomicBoolean begun = new AtomicBoolean();
        Runnable once = () -> {
            if (!begun.getAndSet(true)) {
                task.quietlyInvoke();
            }
        };
        if (points > Blocks.SIZE) {
            ForkJoinPool.commonPool().execute(once);
        }
        return () -> {
            once.run();
            return task.join();
        };
    }
}
