package io.github.flinkdbscan.engine.internal.parallel;

import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work that the common pool does while the caller does something else. */
public final class Meanwhile {
    private Meanwhile() {}

    /**
     * Returns a way to wait for the result. The caller does the work itself at that point if the pool has not begun it, or if
     * the work is for too few points to be worth another thread.
     */
    public static <T> Supplier<T> start(int points, Callable<T> work) {
        ForkJoinTask<T> task = ForkJoinTask.adapt(work);
        // Whoever begins the task takes it out, so that a busy pool's queue does not keep the batch alive.
        AtomicReference<@Nullable ForkJoinTask<T>> waiting = new AtomicReference<>(task);
        Runnable once = () -> {
            ForkJoinTask<T> taken = waiting.getAndSet(null);
            if (taken != null) {
                taken.quietlyInvoke();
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
