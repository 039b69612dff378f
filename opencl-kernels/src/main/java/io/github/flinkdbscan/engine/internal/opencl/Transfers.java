package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntConsumer;

/**
 * Moves bytes between Java and the buffers of one queue's device.
 *
 * <p>They pass through {@link PinnedMemory}, in turns if there are more than it holds. But a device that shares the host's memory,
 * such as a CPU, has its large buffers mapped and copied in place, which saves it the second copy.
 */
final class Transfers implements AutoCloseable {
    /** Fills or empties one block of a transfer. The blocks of a large transfer are copied on all cores at once. */
    interface Copy {
        void run(ByteBuffer block, long firstByte);
    }

    /** Small enough to stay in a core's cache while it is checked. */
    private static final int BLOCK = 1 << 18;

    /** Starting a write takes the host about as long as the bus takes for so many bytes. */
    private static final int LEAST_WRITE = 1 << 20;

    /** A Java buffer holds less than 2 GiB, so a larger one is mapped in parts. */
    private static final int MOST_MAPPED = 1 << 30;

    private final DeviceQueue queue;
    private final PinnedMemory pinned;
    private final boolean sharesHostMemory;

    Transfers(SharedDevice shared, DeviceQueue queue) {
        this.queue = queue;
        pinned = new PinnedMemory(shared.context, queue);
        sharesHostMemory = shared.device.sharesHostMemory();
    }

    /** Prepares for writes of so many bytes in all, so that they need no wait between them. */
    void expect(long bytes) {
        pinned.reserve(sharesHostMemory ? Math.min(bytes, BLOCK) : bytes);
    }

    /** Fills the start of a device buffer. The first blocks set off while later ones are still being filled. */
    void write(DeviceBuffer target, long bytes, Copy fill) {
        if (sharesHostMemory && bytes > BLOCK) {
            copyInPlace(target, DeviceQueue.Access.OVERWRITE, bytes, fill);
            return;
        }
        for (long done = 0; done < bytes; ) {
            ByteBuffer part = pinned.takeToWrite(bytes - done);
            copyBlocks(part, done, fill, sender(target, done, part));
            done += part.capacity();
        }
    }

    void write(DeviceBuffer target, byte[] bytes) {
        write(target, bytes.length, (block, first) -> block.put(bytes, (int) first, block.capacity()));
    }

    /** Hears how many bytes of a part are filled, and sends those that are new. */
    private IntConsumer sender(DeviceBuffer target, long offset, ByteBuffer part) {
        int[] sent = {0};
        return filled -> {
            if (filled == part.capacity() || filled - sent[0] >= LEAST_WRITE) {
                queue.write(target, offset + sent[0], part.slice(sent[0], filled - sent[0]));
                sent[0] = filled;
            }
        };
    }

    /** Waits for all that came before, and reads the start of a device buffer. */
    void read(DeviceBuffer source, long bytes, Copy empty) {
        if (sharesHostMemory && bytes > BLOCK) {
            copyInPlace(source, DeviceQueue.Access.READ, bytes, empty);
            return;
        }
        for (long done = 0; done < bytes; ) {
            ByteBuffer part = pinned.read(source, done, bytes - done);
            copyBlocks(part, done, empty, emptied -> {});
            done += part.capacity();
        }
    }

    int[] readInts(DeviceBuffer source, int count) {
        int[] values = new int[count];
        read(
                source,
                (long) count * Integer.BYTES,
                (block, first) -> block.asIntBuffer()
                        .get(values, (int) (first / Integer.BYTES), block.capacity() / Integer.BYTES));
        return values;
    }

    private void copyInPlace(DeviceBuffer buffer, DeviceQueue.Access access, long bytes, Copy copy) {
        for (long done = 0; done < bytes; done += MOST_MAPPED) {
            ByteBuffer part = queue.map(buffer, access, done, (int) Math.min(MOST_MAPPED, bytes - done));
            try {
                copyBlocks(part, done, copy, copied -> {});
            } finally {
                queue.unmap(buffer, part);
            }
        }
    }

    private static void copyBlocks(ByteBuffer part, long firstByte, Copy copy, IntConsumer progress) {
        Blocks.forEach(
                part.capacity(),
                BLOCK,
                (from, to) -> copy.run(part.slice(from, to - from).order(ByteOrder.nativeOrder()), firstByte + from),
                progress);
    }

    /** Waits for the transfers that are under way, and frees the pinned memory. A later transfer gets it again. */
    @Override
    public void close() {
        pinned.close();
    }
}
