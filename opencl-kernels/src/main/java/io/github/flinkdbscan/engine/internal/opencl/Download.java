package io.github.flinkdbscan.engine.internal.opencl;

import java.nio.IntBuffer;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Reads a batch's labels. They take the input's place on the device, so a driver that lost the last kernel would return
 * coordinates. A mark after the labels and a check of their range catch that.
 */
final class Download {
    private Download() {}

    /** At random, so that no input and no earlier batch is likely to have left it. */
    static int newMark() {
        return ThreadLocalRandom.current().nextInt() | 1;
    }

    /** Fills the array, and returns false if what the device holds are not this batch's labels. */
    static boolean read(DeviceBatch onDevice, int[] labels, int clusters, int mark) {
        AtomicBoolean sound = new AtomicBoolean(true);
        onDevice.transfers.read(onDevice.buffer(Slot.LABELS), (labels.length + 1L) * Integer.BYTES, (block, first) -> {
            IntBuffer values = block.asIntBuffer();
            int from = (int) (first / Integer.BYTES);
            int to = Math.min(labels.length, from + values.capacity());
            values.get(labels, from, to - from);
            if (!areInRange(labels, from, to, 2 * clusters - 1) || (values.hasRemaining() && values.get() != mark)) {
                sound.set(false);
            }
        });
        return sound.get();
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
