package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Pointer;
import java.util.function.Function;

/** A call to OpenCL has failed. The message starts with the name that the specification gives its status. */
final class OpenClFailure extends RuntimeException {
    static final int MEM_OBJECT_ALLOCATION_FAILURE = -4;
    static final int OUT_OF_HOST_MEMORY = -6;
    static final int INVALID_BUFFER_SIZE = -61;

    private static final long serialVersionUID = 1L;

    private final int status;

    OpenClFailure(int status, String detail) {
        super(nameOf(status) + detail);
        this.status = status;
    }

    static void check(int status) {
        if (status != 0) {
            throw new OpenClFailure(status, "");
        }
    }

    /** Makes a call that returns a handle, and puts its status in the array that it is given. */
    static Pointer checked(Function<int[], Pointer> call) {
        int[] status = new int[1];
        Pointer handle = call.apply(status);
        check(status[0]);
        return handle;
    }

    int status() {
        return status;
    }

    /** Only the statuses that a device or its driver can cause have names here. The others would be faults of the engine. */
    private static String nameOf(int status) {
        return switch (status) {
            case -1 -> "CL_DEVICE_NOT_FOUND";
            case -2 -> "CL_DEVICE_NOT_AVAILABLE";
            case -3 -> "CL_COMPILER_NOT_AVAILABLE";
            case MEM_OBJECT_ALLOCATION_FAILURE -> "CL_MEM_OBJECT_ALLOCATION_FAILURE";
            case -5 -> "CL_OUT_OF_RESOURCES";
            case OUT_OF_HOST_MEMORY -> "CL_OUT_OF_HOST_MEMORY";
            case -11 -> "CL_BUILD_PROGRAM_FAILURE";
            case -12 -> "CL_MAP_FAILURE";
            case -14 -> "CL_EXEC_STATUS_ERROR_FOR_EVENTS_IN_WAIT_LIST";
            case -30 -> "CL_INVALID_VALUE";
            case -33 -> "CL_INVALID_DEVICE";
            case -34 -> "CL_INVALID_CONTEXT";
            case -36 -> "CL_INVALID_COMMAND_QUEUE";
            case -54 -> "CL_INVALID_WORK_GROUP_SIZE";
            case INVALID_BUFFER_SIZE -> "CL_INVALID_BUFFER_SIZE";
            case -1001 -> "CL_PLATFORM_NOT_FOUND_KHR";
            default -> "OpenCL status " + status;
        };
    }
}
