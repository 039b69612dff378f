package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.nio.IntBuffer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Reads a batch's labels. They take the input's place on the device, so a driver that lost the last kernel would return
 * coordinates. A mark after the labels and a check of their range catch that.
 */
final class Download {
    /** Small enough to be checked while it is in the cache. */
    private static final int BLOCK = 2 * Blocks.SIZE;

    private Download() {}

    /** At random, so that no input and no earlier batch is likely to have left it. */
    static int newMark() {
        return ThreadLocalRandom.current().nextInt() | 1;
    }

    /** Null if what the device holds are not this batch's labels. */
    static int @Nullable [] labels(DeviceBatch onDevice, int clusters, int mark) {
        int count = onDevice.layout.count();
        IntBuffer mapped = onDevice.queue.mapToRead(onDevice.buffer(Slot.LABELS), count + 1);
        int[] labels = new int[count];
        onDevice.queue.finish();
        AtomicBoolean sound = new AtomicBoolean(mapped.get(count) == mark);
        Blocks.forEach(count, BLOCK, (from, to) -> {
            mapped.get(from, labels, from, to - from);
            if (!areInRange(labels, from, to, 2 * clusters - 1)) {
                sound.set(false);
            }
        });
        onDevice.queue.unmapAll();
        onDevice.queue.flush();
        return sound.get() ? labels : null;
    }

    /** From -1 to the greatest. Either difference is negative for a label outside, and the loop has no branch. */
    private static boolean areInRange(int[] labels, int from, int to, int greatest) {
        int signs = 0;
        for (int i = from; i < to; i++) {
            signs |= (labels[i] + 1) | (greatest - labels[i]);
        }
        return signs >= 0;
    }
}
