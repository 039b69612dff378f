package io.github.flinkdbscan.engine.internal.opencl;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One engine's device buffers, kept from batch to batch for as long as they suit and the {@link Budget} allows. */
final class Workspace implements AutoCloseable {
    /** After this many batches in a row that need under a quarter of the buffers, they shrink. */
    private static final int SMALL_BATCHES = 8;

    private final Budget budget;
    private final long cap;
    private final Map<Slot, DeviceBuffer> buffers = new EnumMap<>(Slot.class);
    private volatile @Nullable BatchLayout held;
    private int smallBatches;

    Workspace(Budget budget, long cap) {
        this.budget = budget;
        this.cap = cap;
    }

    /** The most points of a batch like this one that fit, up to its own count. */
    int capacity(BatchLayout layout) {
        long limit = budget.limit(cap);
        return layout.fits(limit, budget.maxAllocation())
                ? layout.count()
                : layout.capacity(limit, budget.maxAllocation());
    }

    /** Holds buffers for a batch until {@link #rest}. */
    void reserve(BatchLayout layout) {
        budget.wake(this);
        BatchLayout present = held;
        boolean covered = present != null && present.covers(layout);
        smallBatches = covered && layout.totalBytes() < bytes() / 4 ? smallBatches + 1 : 0;
        if (covered && smallBatches < SMALL_BATCHES) {
            return;
        }
        close();
        smallBatches = 0;
        // Windows of one feed vary a little in size; some headroom saves making the buffers for each new record.
        BatchLayout roomy = layout.withCount(layout.count() + layout.count() / 32);
        BatchLayout chosen = roomy.fits(budget.limit(cap), budget.maxAllocation()) ? roomy : layout;
        budget.take(chosen.totalBytes(), cap);
        held = chosen;
        for (Slot slot : Slot.values()) {
            buffers.put(slot, budget.allocator.allocate(chosen.bytes(slot)));
        }
    }

    void rest() {
        budget.rest(this);
    }

    DeviceBuffer get(Slot slot) {
        return Objects.requireNonNull(buffers.get(slot));
    }

    long bytes() {
        BatchLayout present = held;
        return present == null ? 0 : present.totalBytes();
    }

    /** Frees the buffers. The budget may call it from another engine's thread while this one rests. */
    @Override
    public void close() {
        synchronized (budget) {
            List<DeviceBuffer> released = List.copyOf(buffers.values());
            buffers.clear();
            budget.give(this, bytes());
            held = null;
            released.forEach(DeviceBuffer::release);
        }
    }
}
