package io.github.flinkdbscan.engine.internal.opencl;

import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/** A context with one in-order queue, through which all transfers and launches go. */
final class DeviceQueue implements AutoCloseable {
    final Device device;
    final cl_context context;
    private final cl_command_queue queue;

    @SuppressWarnings("deprecation") // its replacement needs OpenCL 2.0
    DeviceQueue(Device device) {
        this.device = device;
        cl_context_properties properties = new cl_context_properties();
        properties.addProperty(CL.CL_CONTEXT_PLATFORM, device.platformId());
        context = CL.clCreateContext(properties, 1, new cl_device_id[] {device.id()}, null, null, null);
        try {
            queue = CL.clCreateCommandQueue(context, device.id(), 0, null);
        } catch (CLException e) {
            CL.clReleaseContext(context);
            throw e;
        }
    }

    /** Blocks, because the garbage collector may move the array once the call returns. */
    void write(cl_mem buffer, Pointer from, long bytes) {
        CL.clEnqueueWriteBuffer(queue, buffer, true, 0, bytes, from, 0, null, null);
    }

    void write(cl_mem buffer, int[] values) {
        write(buffer, Pointer.to(values), (long) values.length * Integer.BYTES);
    }

    int[] readInts(cl_mem buffer, int count) {
        int[] values = new int[count];
        // The read pins the array, which holds up the garbage collector; so wait for the kernels first.
        finish();
        CL.clEnqueueReadBuffer(queue, buffer, true, 0, (long) count * Integer.BYTES, Pointer.to(values), 0, null, null);
        return values;
    }

    void launch(cl_kernel kernel, long groups, int groupSize) {
        CL.clEnqueueNDRangeKernel(
                queue, kernel, 1, null, new long[] {groups * groupSize}, new long[] {groupSize}, 0, null, null);
    }

    void flush() {
        CL.clFlush(queue);
    }

    void finish() {
        CL.clFinish(queue);
    }

    @Override
    public void close() {
        CL.clReleaseCommandQueue(queue);
        CL.clReleaseContext(context);
    }
}
