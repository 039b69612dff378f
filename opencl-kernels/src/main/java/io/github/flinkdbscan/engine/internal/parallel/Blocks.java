package io.github.flinkdbscan.engine.internal.parallel;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A parallel loop in blocks, which stays on the calling thread when there is only one.
 *
 * <p>The caller and the threads of the common pool each take the next block that is left, so blocks end nearly in order, and the
 * caller never waits for a thread that has yet to wake. A parallel stream does wait for those, which costs a tenth of a
 * millisecond for each loop.
 */
public final class Blocks {
    public static final int SIZE = 1 << 14;

    /** The caller spins for so long while others end their last blocks, because waking it would take longer. Then it naps. */
    private static final long SPIN_NANOS = 200_000;

    private static final long NAP_NANOS = 50_000;

    /** The work for one block. */
    public interface Body {
        void run(int from, int to);
    }

    /** How a block ended. */
    private record Outcome(@Nullable Throwable failure) {
        static final Outcome DONE = new Outcome(null);
    }

    private final int count;
    private final int size;
    private final AtomicInteger taken = new AtomicInteger();

    /** By block. It is null until the block has ended. */
    private final AtomicReferenceArray<@Nullable Outcome> outcomes;

    /** It is dropped when the loop ends, since a busy pool may hold on to a recruit, and with it the batch, for a long time. */
    private volatile Body body;

    private Blocks(int count, int size, Body body) {
        this.count = count;
        this.size = size;
        this.body = body;
        outcomes = new AtomicReferenceArray<>((count - 1) / size + 1);
    }

    public static void forEach(int count, Body body) {
        forEach(count, SIZE, body);
    }

    /** Of several failures the first block's is thrown, as it would be by a plain loop. */
    public static void forEach(int count, int size, Body body) {
        forEach(count, size, body, done -> {});
    }

    /** Also tells {@code progress}, on the calling thread, how many of the first items are done. The last call has all. */
    public static void forEach(int count, int size, Body body, IntConsumer progress) {
        if (count <= size) {
            body.run(0, count);
            progress.accept(count);
            return;
        }
        Blocks loop = new Blocks(count, size, body);
        try {
            loop.recruit(0);
            loop.follow(progress);
        } finally {
            // Even after a failure no block may outlive the call, since the caller may free what it writes to.
            loop.cancel();
        }
    }

    /** Each thread wakes two more, so that no one thread has to wake them all. */
    private void recruit(int thread) {
        int last = Math.min(2 * thread + 2, Math.min(ForkJoinPool.getCommonPoolParallelism(), outcomes.length() - 1));
        for (int next = 2 * thread + 1; next <= last && taken.get() < outcomes.length(); next++) {
            int recruited = next;
            ForkJoinPool.commonPool().execute(() -> {
                recruit(recruited);
                while (runNext()) {
                    // The work is in the condition.
                }
            });
        }
    }

    /** Returns false if no block was left. */
    private boolean runNext() {
        int block = taken.getAndIncrement();
        if (block >= outcomes.length()) {
            return false;
        }
        try {
            body.run(block * size, endOf(block));
            outcomes.set(block, Outcome.DONE);
        } catch (RuntimeException | Error e) {
            outcomes.set(block, new Outcome(e));
        }
        return true;
    }

    private void follow(IntConsumer progress) {
        for (int block = 0; block < outcomes.length(); block++) {
            while (outcomes.get(block) == null && runNext()) {
                // The caller works while the block that it would report next is under way.
            }
            Throwable failure = await(block).failure;
            if (failure instanceof Error error) {
                throw error;
            } else if (failure != null) {
                throw (RuntimeException) failure;
            }
            if (block + 1 == outcomes.length() || outcomes.get(block + 1) == null) {
                progress.accept(endOf(block));
            }
        }
    }

    private void cancel() {
        int begun = Math.min(taken.getAndSet(outcomes.length()), outcomes.length());
        for (int block = 0; block < begun; block++) {
            await(block);
        }
        body = (from, to) -> {};
    }

    private Outcome await(int block) {
        Outcome outcome = outcomes.get(block);
        for (long since = outcome == null ? System.nanoTime() : 0; outcome == null; outcome = outcomes.get(block)) {
            if (System.nanoTime() - since < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
        return outcome;
    }

    private int endOf(int block) {
        return (int) Math.min(count, (block + 1L) * size);
    }
}
