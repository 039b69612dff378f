package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Pointer;

/** An OpenCL buffer. It equals only itself, because a new buffer may get the address of a released one. */
final class DeviceBuffer {
    private static final long MEM_READ_WRITE = 1;
    private static final long MEM_ALLOC_HOST_PTR = 1 << 4;

    final Pointer handle;

    private DeviceBuffer(Pointer context, long flags, long bytes) {
        handle = OpenClFailure.checked(status -> OpenClLibrary.clCreateBuffer(context, flags, bytes, null, status));
    }

    static DeviceBuffer onDevice(Pointer context, long bytes) {
        return new DeviceBuffer(context, MEM_READ_WRITE, bytes);
    }

    /** A buffer in host memory, which a GPU's driver pins. */
    static DeviceBuffer onHost(Pointer context, long bytes) {
        return new DeviceBuffer(context, MEM_ALLOC_HOST_PTR, bytes);
    }

    void release() {
        OpenClFailure.check(OpenClLibrary.clReleaseMemObject(handle));
    }
}
