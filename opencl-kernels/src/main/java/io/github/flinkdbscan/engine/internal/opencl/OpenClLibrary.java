package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The functions of OpenCL 1.2 that the engine calls, under their names in the specification. A {@code size_t} is a long, and a
 * parameter that is called {@code none} must be null. Give each status to {@link OpenClFailure#check}.
 *
 * <p>They are bound with JNA because that can be undone. A binding that is for good, such as JOCL's, keeps
 * the class loader of every Flink job alive, until the TaskManager runs out of metaspace.
 */
final class OpenClLibrary {
    private static final int RTLD_LAZY = 1;
    private static int users;

    private OpenClLibrary() {}

    /** The functions work from this call until its {@link #release}. Throws {@link UnsatisfiedLinkError} if there is no OpenCL loader. */
    static synchronized void acquire() {
        if (Native.SIZE_T_SIZE != Long.BYTES) {
            throw new UnsatisfiedLinkError("OpenCL is used only from a 64-bit Java");
        }
        if (users == 0) {
            try {
                Native.register(
                        OpenClLibrary.class, NativeLibrary.getInstance(Platform.isLinux() ? openForGood() : "OpenCL"));
            } catch (UnsatisfiedLinkError e) {
                JnaCleaner.stop();
                throw e;
            }
        }
        users++;
    }

    /** After the last user, nothing native refers to this class any more. */
    static synchronized void release() {
        if (--users == 0) {
            Native.unregister(OpenClLibrary.class);
            JnaCleaner.stop();
        }
    }

    /** JNA closes a library when a job's classes are unloaded, but a driver's threads live on. So one handle is never closed. */
    private static String openForGood() {
        return Stream.of("libOpenCL.so.1", "libOpenCL.so")
                .filter(name ->
                        NativeLibrary.getProcess().getFunction("dlopen").invokePointer(new Object[] {name, RTLD_LAZY})
                                != null)
                .findFirst()
                .orElseThrow(() -> new UnsatisfiedLinkError("libOpenCL.so.1"));
    }

    static native int clGetPlatformIDs(int capacity, long @Nullable [] platforms, int @Nullable [] count);

    static native int clGetPlatformInfo(Pointer platform, int what, long bytes, byte[] value, @Nullable Pointer none);

    static native int clGetDeviceIDs(
            Pointer platform, long types, int capacity, long @Nullable [] devices, int @Nullable [] count);

    static native int clGetDeviceInfo(
            Pointer device, int what, long bytes, byte @Nullable [] value, long @Nullable [] size);

    static native Pointer clCreateContext(
            long[] properties,
            int count,
            long[] devices,
            @Nullable Pointer noCallback,
            @Nullable Pointer none,
            int[] status);

    static native int clReleaseContext(Pointer context);

    static native Pointer clCreateBuffer(Pointer context, long flags, long bytes, @Nullable Pointer none, int[] status);

    static native int clReleaseMemObject(Pointer buffer);

    static native Pointer clCreateProgramWithSource(
            Pointer context, int count, long[] texts, long[] lengths, int[] status);

    static native int clBuildProgram(
            Pointer program,
            int count,
            @Nullable Pointer allDevices,
            String options,
            @Nullable Pointer noCallback,
            @Nullable Pointer none);

    static native int clGetProgramBuildInfo(
            Pointer program, Pointer device, int what, long bytes, byte @Nullable [] value, long @Nullable [] size);

    static native int clReleaseProgram(Pointer program);

    static native int clCreateKernelsInProgram(
            Pointer program, int capacity, long @Nullable [] kernels, int @Nullable [] count);

    static native int clGetKernelInfo(Pointer kernel, int what, long bytes, byte[] value, @Nullable Pointer none);

    static native int clGetKernelWorkGroupInfo(
            Pointer kernel, Pointer device, int what, long bytes, long[] value, @Nullable Pointer none);

    static native int clSetKernelArg(Pointer kernel, int slot, long bytes, int[] value);

    static native int clSetKernelArg(Pointer kernel, int slot, long bytes, long[] value);

    static native int clReleaseKernel(Pointer kernel);

    static native Pointer clCreateCommandQueue(Pointer context, Pointer device, long properties, int[] status);

    static native int clReleaseCommandQueue(Pointer queue);

    static native int clEnqueueWriteBuffer(
            Pointer queue,
            Pointer buffer,
            int blocking,
            long offset,
            long bytes,
            Pointer host,
            int waits,
            @Nullable Pointer none,
            long @Nullable [] event);

    static native int clEnqueueReadBuffer(
            Pointer queue,
            Pointer buffer,
            int blocking,
            long offset,
            long bytes,
            Pointer host,
            int waits,
            @Nullable Pointer none,
            long @Nullable [] event);

    static native Pointer clEnqueueMapBuffer(
            Pointer queue,
            Pointer buffer,
            int blocking,
            long access,
            long offset,
            long bytes,
            int waits,
            @Nullable Pointer none,
            long @Nullable [] event,
            int[] status);

    static native int clEnqueueUnmapMemObject(
            Pointer queue, Pointer buffer, Pointer host, int waits, @Nullable Pointer none, long @Nullable [] event);

    static native int clEnqueueNDRangeKernel(
            Pointer queue,
            Pointer kernel,
            int dimensions,
            @Nullable Pointer noOffset,
            long[] items,
            long[] groupSize,
            int waits,
            @Nullable Pointer none,
            long @Nullable [] event);

    static native int clFlush(Pointer queue);

    static native int clFinish(Pointer queue);

    static native int clGetEventProfilingInfo(
            Pointer event, int what, long bytes, long[] value, @Nullable Pointer none);

    static native int clReleaseEvent(Pointer event);
}
