package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Points;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jocl.CL;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** The device buffers, kept from batch to batch and made anew only when a batch outgrows them. */
final class Workspace implements AutoCloseable {
    private final DeviceQueue queue;
    private final long memory;
    private final Map<Slot, cl_mem> buffers = new EnumMap<>(Slot.class);
    private volatile @Nullable BatchLayout held;

    Workspace(DeviceQueue queue, long memoryCap) {
        this.queue = queue;
        // The driver and the display need some of what the device reports.
        this.memory = Math.min(memoryCap, queue.device.memory() / 8 * 7);
    }

    boolean fits(BatchLayout layout) {
        return layout.fits(memory, queue.device.maxAllocation());
    }

    /** The most points of a batch like this one that fit. */
    int capacity(BatchLayout layout) {
        int low = 0;
        for (int high = Points.MAX_COUNT; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (fits(layout.withCount(middle))) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    void reserve(BatchLayout layout) {
        BatchLayout present = held;
        if (present != null
                && Arrays.stream(Slot.values()).allMatch(slot -> layout.bytes(slot) <= present.bytes(slot))) {
            return;
        }
        close();
        // Windows of one feed vary a little in size; some headroom saves making the buffers for each new record.
        BatchLayout roomy = layout.withCount(layout.count() + layout.count() / 8);
        BatchLayout chosen = fits(roomy) ? roomy : layout;
        for (Slot slot : Slot.values()) {
            buffers.put(slot, CL.clCreateBuffer(queue.context, CL.CL_MEM_READ_WRITE, chosen.bytes(slot), null, null));
        }
        held = chosen;
    }

    cl_mem get(Slot slot) {
        return Objects.requireNonNull(buffers.get(slot));
    }

    long bytes() {
        BatchLayout present = held;
        return present == null ? 0 : present.totalBytes();
    }

    @Override
    public void close() {
        held = null;
        List<cl_mem> released = List.copyOf(buffers.values());
        buffers.clear();
        released.forEach(CL::clReleaseMemObject);
    }
}
