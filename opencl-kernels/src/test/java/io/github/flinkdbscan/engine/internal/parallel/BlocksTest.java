package io.github.flinkdbscan.engine.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BlocksTest {
    @Test
    void progressComesOnTheCallerAndNeverRunsAheadOfTheWork() {
        Thread caller = Thread.currentThread();
        for (int count = 0; count < 300; count++) {
            int[] visits = new int[count];
            List<Integer> reported = new ArrayList<>();
            Blocks.forEach(
                    count,
                    7,
                    (from, to) -> {
                        for (int item = from; item < to; item++) {
                            visits[item]++;
                        }
                    },
                    done -> {
                        assertThat(Thread.currentThread()).isSameAs(caller);
                        assertThat(Arrays.stream(visits, 0, done).filter(times -> times != 1))
                                .isEmpty();
                        reported.add(done);
                    });
            assertThat(reported).isSorted().doesNotHaveDuplicates().endsWith(count);
        }
    }

    @Test
    void firstFailureIsThrownAndNoBlockOutlivesIt() {
        for (int round = 0; round < 50; round++) {
            AtomicInteger running = new AtomicInteger();
            assertThatThrownBy(() -> Blocks.forEach(20, 1, (from, to) -> {
                        running.incrementAndGet();
                        LockSupport.parkNanos(from == 3 ? 500_000 : from == 5 ? 3_000_000 : 1);
                        running.decrementAndGet();
                        if (from == 3 || from == 4) {
                            throw new IllegalArgumentException("block " + from);
                        }
                    }))
                    .hasMessage("block 3");
            assertThat(running).hasValue(0);
        }
    }

    @Test
    void workEndsAndIsLetGoWhileOtherCodeHoldsThePool() {
        Semaphore holding = new Semaphore(0);
        Semaphore release = new Semaphore(0);
        int threads = ForkJoinPool.getCommonPoolParallelism();
        try {
            for (int thread = 0; thread < threads; thread++) {
                ForkJoinPool.commonPool().execute(() -> {
                    holding.release();
                    release.acquireUninterruptibly();
                });
            }
            holding.acquireUninterruptibly(threads);
            WeakReference<AtomicInteger> batch = countToAHundred();
            System.gc();
            assertThat(batch.get()).isNull();
        } finally {
            release.release(threads);
        }
    }

    private static WeakReference<AtomicInteger> countToAHundred() {
        AtomicInteger items = new AtomicInteger();
        Blocks.forEach(100, 1, (from, to) -> items.addAndGet(to - from));
        assertThat(Meanwhile.start(Integer.MAX_VALUE, items::get).get()).isEqualTo(100);
        return new WeakReference<>(items);
    }
}
