package io.github.flinkdbscan.engine.internal.opencl;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import org.jocl.CL;
import org.jocl.CLException;
import org.jspecify.annotations.Nullable;

/**
 * Calls the native method behind one of JOCL's public ones. After a call that does not block, the public method starts a
 * thread that waits in the driver, only to keep alive a buffer that the driver owns. That costs time, and crashes a driver
 * that is not safe for threads.
 */
final class NativeCall {
    static final NativeCall WRITE = new NativeCall("clEnqueueWriteBuffer");
    static final NativeCall UNMAP = new NativeCall("clEnqueueUnmapMemObject");

    private final Method method;

    /** It settles for the public method if the cluster has a JOCL of its own, with other insides. */
    private NativeCall(String name) {
        method = Arrays.stream(CL.class.getDeclaredMethods())
                .filter(found -> found.getName().equals(name) || found.getName().equals(name + "Native"))
                .filter(Method::trySetAccessible)
                .max(Comparator.comparing(Method::getName))
                .orElseThrow();
    }

    void invoke(@Nullable Object... arguments) {
        int status;
        try {
            status = (int) method.invoke(null, arguments);
        } catch (IllegalAccessException | InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
        if (status != CL.CL_SUCCESS) {
            throw new CLException(CL.stringFor_errorCode(status), status);
        }
    }
}
