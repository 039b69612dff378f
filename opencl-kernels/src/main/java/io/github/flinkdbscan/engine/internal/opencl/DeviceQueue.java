package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Traffic;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/** One engine's in-order queue, through which all its transfers and launches go. */
final class DeviceQueue implements AutoCloseable {
    private record Mapping(cl_mem buffer, ByteBuffer bytes) {}

    private final cl_command_queue queue;
    private final WaitClock waits;

    /** Mesa forgets a mapping that was asked for without blocking. */
    private final boolean mapsBlock;

    private final List<Mapping> mappings = new ArrayList<>();

    private long launches;
    private long blockingCalls;

    @SuppressWarnings("deprecation") // its replacement needs OpenCL 2.0
    DeviceQueue(SharedDevice shared) {
        waits = shared.waits;
        mapsBlock = LaunchShape.isMesa(shared.device);
        queue = CL.clCreateCommandQueue(shared.context, shared.device.id(), 0, null);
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
        IntBuffer mapped = mapToRead(buffer, count);
        finish();
        int[] values = new int[count];
        mapped.get(0, values);
        unmapAll();
        flush();
        return values;
    }

    /** The ints may be read after {@link #finish}, until {@link #unmapAll}. */
    IntBuffer mapToRead(cl_mem buffer, int count) {
        IntBuffer mapped = map(buffer, CL.CL_MAP_READ, 0, count * Integer.BYTES).asIntBuffer();
        flush();
        return mapped;
    }

    void launch(cl_kernel kernel, long groups, int groupSize) {
        launches++;
        CL.clEnqueueNDRangeKernel(
                queue, kernel, 1, null, new long[] {groups * groupSize}, new long[] {groupSize}, 0, null, null);
    }

    /** Lets go of what a failed batch left, so that its buffers can be freed. */
    void abandon() {
        unmapAll();
        finish();
    }

    void flush() {
        CL.clFlush(queue);
    }

    void finish() {
        waits.during(() -> CL.clFinish(queue));
        blockingCalls++;
    }

    Traffic traffic() {
        return new Traffic(launches, blockingCalls, waits.nanos());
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
