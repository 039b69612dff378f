package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One engine's in-order queue, through which all its transfers and launches go. */
final class DeviceQueue implements AutoCloseable {
    private static final long QUEUE_PROFILING_ENABLE = 1 << 1;
    private static final int PROFILING_COMMAND_START = 0x1282;
    private static final int PROFILING_COMMAND_END = 0x1283;
    private static final int BLOCKING = 1;
    private static final int NOT_BLOCKING = 0;

    /** What the host will do with a buffer that it maps. */
    enum Access {
        READ(1),
        READ_AND_WRITE(1 | 2),
        /** It writes every byte, so the driver need not fetch the old ones. */
        OVERWRITE(4);

        private final long flags;

        Access(long flags) {
            this.flags = flags;
        }
    }

    /** A launch or a transfer whose time the device is measuring. */
    private record Timed(String name, Pointer event) {}

    private final Pointer queue;
    private final WaitClock waits;
    private final List<Timed> timed = new ArrayList<>();
    private boolean timing;
    private long launches;
    private long blockingCalls;

    DeviceQueue(SharedDevice shared) {
        waits = shared.waits;
        queue = OpenClFailure.checked(status ->
                OpenClLibrary.clCreateCommandQueue(shared.context, shared.device.id(), QUEUE_PROFILING_ENABLE, status));
    }

    /** Starts to send bytes, which must stay as they are until the next wait. */
    void write(DeviceBuffer target, long offset, ByteBuffer bytes) {
        long[] event = newEvent();
        OpenClFailure.check(OpenClLibrary.clEnqueueWriteBuffer(
                queue,
                target.handle,
                NOT_BLOCKING,
                offset,
                bytes.capacity(),
                Native.getDirectBufferPointer(bytes),
                0,
                null,
                event));
        keep("(to the device)", event);
        flush();
    }

    /** Waits for all that came before, and for the bytes. */
    void read(DeviceBuffer source, long offset, ByteBuffer bytes) {
        long[] event = newEvent();
        OpenClFailure.check(await(() -> OpenClLibrary.clEnqueueReadBuffer(
                queue,
                source.handle,
                BLOCKING,
                offset,
                bytes.capacity(),
                Native.getDirectBufferPointer(bytes),
                0,
                null,
                event)));
        keep("(from the device)", event);
    }

    /** Waits for all that came before. */
    ByteBuffer map(DeviceBuffer buffer, Access access, long offset, int bytes) {
        return await(() -> OpenClFailure.checked(status -> OpenClLibrary.clEnqueueMapBuffer(
                        queue, buffer.handle, BLOCKING, access.flags, offset, bytes, 0, null, null, status)))
                .getByteBuffer(0, bytes);
    }

    void unmap(DeviceBuffer buffer, ByteBuffer mapped) {
        OpenClFailure.check(OpenClLibrary.clEnqueueUnmapMemObject(
                queue, buffer.handle, Native.getDirectBufferPointer(mapped), 0, null, null));
        flush();
    }

    void launch(String name, Pointer kernel, long groups, int groupSize) {
        launches++;
        long[] event = newEvent();
        OpenClFailure.check(OpenClLibrary.clEnqueueNDRangeKernel(
                queue, kernel, 1, null, new long[] {groups * groupSize}, new long[] {groupSize}, 0, null, event));
        keep(name, event);
    }

    void flush() {
        OpenClFailure.check(OpenClLibrary.clFlush(queue));
    }

    void finish() {
        OpenClFailure.check(await(() -> OpenClLibrary.clFinish(queue)));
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
        timed.forEach(command -> OpenClFailure.check(OpenClLibrary.clReleaseEvent(command.event)));
        timed.clear();
    }

    /** Waits for the device, and tells the listener how long each command took since the last report. */
    void reportTimes(PhaseListener listener) {
        finish();
        for (Timed command : timed) {
            listener.ran(
                    command.name,
                    clock(command.event, PROFILING_COMMAND_END) - clock(command.event, PROFILING_COMMAND_START));
        }
        forgetTimes();
    }

    private long @Nullable [] newEvent() {
        return timing ? new long[1] : null;
    }

    private void keep(String name, long @Nullable [] event) {
        if (event != null) {
            timed.add(new Timed(name, new Pointer(event[0])));
        }
    }

    private static long clock(Pointer event, int moment) {
        long[] nanos = new long[1];
        OpenClFailure.check(OpenClLibrary.clGetEventProfilingInfo(event, moment, Long.BYTES, nanos, null));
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
            OpenClFailure.check(OpenClLibrary.clReleaseCommandQueue(queue));
        }
    }
}
