package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** One engine's in-order queue, through which all its transfers and launches go. */
final class DeviceQueue implements AutoCloseable {
    private record Mapping(cl_mem buffer, ByteBuffer bytes) {}

    private record Timed(cl_event event, int items) {}

    final Slices slices;
    private final cl_command_queue queue;

    /** Mesa forgets a mapping that was asked for without blocking. */
    private final boolean mapsBlock;

    private final List<Mapping> mappings = new ArrayList<>();
    private final List<Timed> timed = new ArrayList<>();
    private long launches;
    private long blockingCalls;
    private long waitedNanos;

    @SuppressWarnings("deprecation") // its replacement needs OpenCL 2.0
    DeviceQueue(SharedDevice shared, LaunchShape shape) {
        slices = new Slices(shape, shared.device);
        mapsBlock = LaunchShape.isMesa(shared.device);
        queue = CL.clCreateCommandQueue(
                shared.context, shared.device.id(), shape.isSliced() ? CL.CL_QUEUE_PROFILING_ENABLE : 0, null);
    }

    /** The bytes may be written after {@link #finish}, and go to the device at {@link #unmapAll}. */
    ByteBuffer mapToWrite(cl_mem buffer, long offset, int bytes) {
        return map(buffer, CL.CL_MAP_WRITE_INVALIDATE_REGION, offset, bytes);
    }

    private ByteBuffer map(cl_mem buffer, long access, long offset, int bytes) {
        ByteBuffer mapped = CL.clEnqueueMapBuffer(queue, buffer, mapsBlock, access, offset, bytes, 0, null, null, null);
        mappings.add(new Mapping(buffer, mapped));
        return mapped.order(ByteOrder.nativeOrder());
    }

    void unmapAll() {
        List<Mapping> mapped = List.copyOf(mappings);
        mappings.clear();
        mapped.forEach(mapping -> Unmapping.enqueue(queue, mapping.buffer, mapping.bytes));
    }

    /** Waits for all that came before. */
    int[] readInts(cl_mem buffer, int count) {
        ByteBuffer mapped = map(buffer, CL.CL_MAP_READ, 0, count * Integer.BYTES);
        flush();
        int[] values = new int[count];
        finish();
        IntBuffer ints = mapped.asIntBuffer();
        Blocks.forEach(count, 16 * Blocks.SIZE, (from, to) -> ints.get(from, values, from, to - from));
        unmapAll();
        flush();
        return values;
    }

    void launch(cl_kernel kernel, long groups, int groupSize, @Nullable cl_event event) {
        launches++;
        CL.clEnqueueNDRangeKernel(
                queue, kernel, 1, null, new long[] {groups * groupSize}, new long[] {groupSize}, 0, null, event);
    }

    void launchSlice(cl_kernel kernel, int items, int groupSize) {
        cl_event event = new cl_event();
        launch(kernel, (items - 1) / groupSize + 1, groupSize, event);
        timed.add(new Timed(event, items));
        flush(); // or the driver may submit all the slices as one
    }

    /** Tells the slices how long they took. They must have finished. */
    void endBatch() {
        for (Timed slice : timed) {
            slices.measured(
                    slice.items,
                    time(slice.event, CL.CL_PROFILING_COMMAND_END) - time(slice.event, CL.CL_PROFILING_COMMAND_START));
        }
        slices.endBatch();
        releaseEvents();
    }

    private static long time(cl_event event, int what) {
        long[] nanos = new long[1];
        CL.clGetEventProfilingInfo(event, what, Long.BYTES, Pointer.to(nanos), null);
        return nanos[0];
    }

    private void releaseEvents() {
        List<Timed> released = List.copyOf(timed);
        timed.clear();
        released.forEach(slice -> CL.clReleaseEvent(slice.event));
    }

    /** Lets go of what a failed batch left, so that its buffers can be freed. */
    void abandon() {
        releaseEvents();
        unmapAll();
        finish();
    }

    private void flush() {
        CL.clFlush(queue);
    }

    void finish() {
        long start = System.nanoTime();
        CL.clFinish(queue);
        waitedNanos += System.nanoTime() - start;
        blockingCalls++;
    }

    Traffic traffic() {
        return new Traffic(launches, blockingCalls, waitedNanos);
    }

    @Override
    public void close() {
        try {
            abandon();
        } finally {
            CL.clReleaseCommandQueue(queue);
        }
    }
}
