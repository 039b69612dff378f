package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.PhaseListener;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** One engine's in-order queue, through which all its transfers and launches go. */
final class DeviceQueue implements AutoCloseable {
    /** A launch or a transfer whose time the device is measuring. */
    private record Timed(String name, cl_event event) {}

    private final cl_command_queue queue;
    private final WaitClock waits;
    private final List<Timed> timed = new ArrayList<>();
    private boolean timing;
    private long launches;
    private long blockingCalls;

    @SuppressWarnings("deprecation") // its replacement needs OpenCL 2.0
    DeviceQueue(SharedDevice shared) {
        waits = shared.waits;
        queue = CL.clCreateCommandQueue(shared.context, shared.device.id(), CL.CL_QUEUE_PROFILING_ENABLE, null);
    }

    /** Starts to send bytes, which must stay as they are until the next wait. */
    void write(cl_mem target, long offset, ByteBuffer bytes) {
        cl_event event = newEvent();
        NativeCall.WRITE.invoke(
                queue, target, false, offset, (long) bytes.capacity(), Pointer.to(bytes), 0, null, event);
        keep("(to the device)", event);
        flush();
    }

    /** Waits for all that came before, and for the bytes. */
    void read(cl_mem source, long offset, ByteBuffer bytes) {
        cl_event event = newEvent();
        await(() -> CL.clEnqueueReadBuffer(
                queue, source, true, offset, bytes.capacity(), Pointer.to(bytes), 0, null, event));
        keep("(from the device)", event);
    }

    /** Waits for all that came before. */
    ByteBuffer map(cl_mem buffer, long access, long offset, int bytes) {
        return await(() -> CL.clEnqueueMapBuffer(queue, buffer, true, access, offset, bytes, 0, null, null, null));
    }

    void unmap(cl_mem buffer, ByteBuffer mapped) {
        NativeCall.UNMAP.invoke(queue, buffer, mapped, 0, null, null);
        flush();
    }

    void launch(String name, cl_kernel kernel, long groups, int groupSize) {
        launches++;
        cl_event event = newEvent();
        CL.clEnqueueNDRangeKernel(
                queue, kernel, 1, null, new long[] {groups * groupSize}, new long[] {groupSize}, 0, null, event);
        keep(name, event);
    }

    void flush() {
        CL.clFlush(queue);
    }

    void finish() {
        await(() -> CL.clFinish(queue));
    }

    private <T> T await(Supplier<T> blockingCall) {
        blockingCalls++;
        return waits.during(blockingCall);
    }

    /** Sets whether the device times the launches and transfers that follow, and forgets times that were not reported. */
    void setTiming(boolean wanted) {
        forgetTimes();
        timing = wanted;
    }

    private void forgetTimes() {
        timed.forEach(command -> CL.clReleaseEvent(command.event));
        timed.clear();
    }

    /** Waits for the device, and tells the listener how long each command took since the last report. */
    void reportTimes(PhaseListener listener) {
        finish();
        for (Timed command : timed) {
            listener.ran(
                    command.name,
                    clock(command.event, CL.CL_PROFILING_COMMAND_END)
                            - clock(command.event, CL.CL_PROFILING_COMMAND_START));
        }
        forgetTimes();
    }

    private @Nullable cl_event newEvent() {
        return timing ? new cl_event() : null;
    }

    private void keep(String name, @Nullable cl_event event) {
        if (event != null) {
            timed.add(new Timed(name, event));
        }
    }

    private static long clock(cl_event event, int moment) {
        long[] nanos = new long[1];
        CL.clGetEventProfilingInfo(event, moment, Long.BYTES, Pointer.to(nanos), null);
        return nanos[0];
    }

    long launches() {
        return launches;
    }

    long blockingCalls() {
        return blockingCalls;
    }

    @Override
    public void close() {
        try {
            forgetTimes();
            finish();
        } finally {
            CL.clReleaseCommandQueue(queue);
        }
    }
}
