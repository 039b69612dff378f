package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Host memory that a GPU reaches at the full speed of its bus. Pinning memory is slow, so it stays mapped from batch to batch.
 * Writes take parts of it one after another, and it is all free again once the host has waited for the device.
 */
final class PinnedMemory implements AutoCloseable {
    private static final int LEAST_BYTES = 1 << 18;

    /** More does not make ten million points any faster, and half as much makes them a fifth slower. */
    private static final int MOST_BYTES = 1 << 26;

    /** Every part starts at a multiple of this, so that no value is split between two parts. */
    private static final int ALIGNMENT = 256;

    private record Mapping(DeviceBuffer buffer, ByteBuffer bytes) {}

    private final Pointer context;
    private final DeviceQueue queue;
    private @Nullable Mapping mapping;

    /** The bytes at the start that the device may still be reading. */
    private int inFlight;

    PinnedMemory(Pointer context, DeviceQueue queue) {
        this.context = context;
        this.queue = queue;
    }

    /** Grows to hold so many bytes, up to the limit, and returns all of the memory. */
    ByteBuffer reserve(long bytes) {
        int wanted = (int) Math.min(MOST_BYTES, 2 * Long.highestOneBit(Math.max(bytes, LEAST_BYTES) - 1));
        if (mapping == null || mapping.bytes.capacity() < wanted) {
            close();
            DeviceBuffer buffer = DeviceBuffer.onHost(context, wanted);
            try {
                mapping = new Mapping(buffer, queue.map(buffer, DeviceQueue.Access.READ_AND_WRITE, 0, wanted));
            } catch (RuntimeException e) {
                buffer.release();
                throw e;
            }
        }
        return mapping.bytes;
    }

    /** A part of up to so many bytes, to be filled and written. It waits for the device if all the memory is in flight. */
    ByteBuffer takeToWrite(long bytes) {
        ByteBuffer memory = reserve(bytes);
        if (inFlight == memory.capacity()) {
            queue.finish();
            inFlight = 0;
        }
        ByteBuffer part = memory.slice(inFlight, (int) Math.min(bytes, memory.capacity() - inFlight));
        inFlight += (part.capacity() + ALIGNMENT - 1) & -ALIGNMENT;
        return part;
    }

    /** Waits for up to so many bytes of a device buffer. They stay until the next call. */
    ByteBuffer read(DeviceBuffer source, long offset, long bytes) {
        ByteBuffer memory = reserve(bytes);
        ByteBuffer part = memory.slice(0, (int) Math.min(bytes, memory.capacity()));
        // The queue is in order, so the device has read what was in flight before it writes here.
        queue.read(source, offset, part);
        inFlight = 0;
        return part;
    }

    @Override
    public void close() {
        Mapping released = mapping;
        mapping = null;
        inFlight = 0;
        if (released == null) {
            return;
        }
        try {
            // The driver does not know that the writes under way read this buffer, so they must end before it goes.
            queue.finish();
            queue.unmap(released.buffer, released.bytes);
        } finally {
            released.buffer.release();
        }
    }
}
