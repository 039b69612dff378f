package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.EngineException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The memory of one device, shared by the engines of a process. An engine keeps its buffers between batches, until
 * another needs the room; if those that hold the room are at work, it waits for them.
 */
final class Budget {
    /** Below this a failure has some other cause than size. */
    private static final long LEAST_BYTES = 1 << 20;

    private static final long SHORTAGE_NANOS = Duration.ofMinutes(1).toNanos();

    /** Makes a buffer on the device. */
    interface Allocator {
        DeviceBuffer allocate(long bytes);
    }

    final Allocator allocator;
    private final Device device;
    private final Set<Workspace> idle = new LinkedHashSet<>();
    private long held;
    private long shortLimit = Long.MAX_VALUE;
    private long shortSince;

    Budget(Device device, Allocator allocator) {
        this.device = device;
        this.allocator = allocator;
    }

    /** The bytes that all engines may hold together, as one with this cap sees it. */
    synchronized long limit(long cap) {
        if (System.nanoTime() - shortSince > SHORTAGE_NANOS) {
            shortLimit = Long.MAX_VALUE;
        }
        // The driver and the display need some of what the device reports.
        return Math.min(Math.min(cap, shortLimit), device.memory() / 8 * 7);
    }

    long maxAllocation() {
        return device.maxAllocation();
    }

    /**
     * Another process has the memory that the device reports, so for a while half of what failed must do, beside what the
     * other engines hold. Returns whether they hold any, in which case taking turns with them may be enough.
     */
    synchronized boolean failedAt(long bytes) {
        shortLimit = Math.min(limit(Long.MAX_VALUE), Math.max(LEAST_BYTES, held + bytes / 2));
        shortSince = System.nanoTime();
        boolean shared = held > 0;
        List.copyOf(idle).forEach(Workspace::close);
        return shared;
    }

    /** Keeps a workspace's buffers from being taken, until {@link #rest}. */
    synchronized void wake(Workspace workspace) {
        idle.remove(workspace);
    }

    synchronized void rest(Workspace workspace) {
        idle.add(workspace);
        notifyAll();
    }

    /** The caller holds nothing, so no two wait for each other. */
    synchronized void take(long bytes, long cap) {
        while (held > 0 && held + bytes > limit(cap)) {
            if (!idle.isEmpty()) {
                idle.iterator().next().close();
                continue;
            }
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new EngineException("interrupted while waiting for memory on " + device.name(), e);
            }
        }
        held += bytes;
    }

    synchronized void give(Workspace workspace, long bytes) {
        idle.remove(workspace);
        held -= bytes;
        notifyAll();
    }

    synchronized long held() {
        return held;
    }
}
