package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;

/**
 * A built program and its kernels: the one path by which anything is launched. Engines share it, so setting a kernel's
 * arguments and launching it is one locked step.
 */
final class Program implements AutoCloseable {
    private static final int BUILD_ATTEMPTS = 5;

    /** A kernel, and the arguments that it was last given. Most stay the same, and setting them all costs more than a launch. */
    private record Kernel(cl_kernel handle, Map<Integer, Object> arguments) {}

    private final Device device;
    private final LaunchShape shape;
    private final cl_program program;
    private final Map<String, Kernel> kernels = new HashMap<>();

    Program(SharedDevice shared, LaunchShape shape, String source) {
        this.device = shared.device;
        this.shape = shape;
        program = CL.clCreateProgramWithSource(shared.context, 1, new String[] {source}, null, null);
        try {
            compile();
            int[] count = new int[1];
            CL.clCreateKernelsInProgram(program, 0, null, count);
            cl_kernel[] created = new cl_kernel[count[0]];
            CL.clCreateKernelsInProgram(program, created.length, created, null);
            for (cl_kernel kernel : created) {
                byte[] name = new byte[128];
                CL.clGetKernelInfo(kernel, CL.CL_KERNEL_FUNCTION_NAME, name.length, Pointer.to(name), null);
                kernels.put(Devices.text(name), new Kernel(kernel, new HashMap<>()));
            }
        } catch (CLException e) {
            close();
            throw e;
        }
    }

    /** A signal that meets LLVM's handlers before they are taken away spoils that one build; see {@link SignalHandlers}. */
    private void compile() {
        for (int attempt = 1; ; attempt++) {
            try {
                // Without -w, drivers print notes on vector calling conventions to standard error.
                CL.clBuildProgram(program, 0, null, "-cl-std=CL1.2 -w", null, null);
                return;
            } catch (CLException e) {
                if (attempt == BUILD_ATTEMPTS) {
                    throw e;
                }
            } finally {
                SignalHandlers.restore();
            }
        }
    }

    /** Builds with the shape's work-group size, or with a smaller one if a kernel needs too many registers for it. */
    static Program build(SharedDevice shared, LaunchShape shape, Function<LaunchShape, String> source) {
        // Counted from the sort's arrays, because Rusticl reports twice what a kernel declares.
        long localBytes = (long) Integer.BYTES * (BucketPlan.MAX_BUCKETS + shape.groupSize());
        if (localBytes > shared.device.localMemory()) {
            throw new EngineException(shared.device.name() + " has " + shared.device.localMemory()
                    + " bytes of local memory, and the kernels need " + localBytes);
        }
        Program program = new Program(shared, shape, source.apply(shape));
        long allowed = program.kernelLimits(CL.CL_KERNEL_WORK_GROUP_SIZE).min().orElseThrow();
        if (allowed >= shape.groupSize()) {
            return program;
        }
        program.close();
        return build(shared, shape.withGroupSize(Integer.highestOneBit((int) allowed)), source);
    }

    LaunchShape shape() {
        return shape;
    }

    /** Runs a kernel whose first two parameters are the range of items of one launch. */
    synchronized void runItems(DeviceQueue queue, String name, int first, int end, Object... arguments) {
        if (end > first) {
            bind(name, 2, arguments);
            queue.launch(
                    name,
                    bind(name, 0, first, end),
                    (end - first - 1) / shape.itemGroupSize() + 1,
                    shape.itemGroupSize());
        }
    }

    synchronized void runGroups(DeviceQueue queue, String name, int groups, Object... arguments) {
        queue.launch(name, bind(name, 0, arguments), groups, shape.groupSize());
    }

    /** Takes ints, booleans, buffers, and lists of buffers, in the order of the kernel's parameters. */
    private cl_kernel bind(String name, int firstSlot, Object... arguments) {
        Kernel kernel = Objects.requireNonNull(kernels.get(name), name);
        int slot = firstSlot;
        for (Object argument : arguments) {
            for (Object value : argument instanceof List<?> list ? list : List.of(argument)) {
                set(kernel, slot++, value);
            }
        }
        return kernel.handle;
    }

    @SuppressWarnings("ReferenceEquality") // a new buffer may get the address of a released one, and would equal it
    private static void set(Kernel kernel, int slot, Object value) {
        Object last = kernel.arguments.remove(slot);
        if (value instanceof cl_mem buffer) {
            if (buffer != last) {
                CL.clSetKernelArg(kernel.handle, slot, Sizeof.cl_mem, Pointer.to(buffer));
            }
        } else if (!value.equals(last)) {
            int number = value instanceof Boolean flag ? (flag ? 1 : 0) : (Integer) value;
            CL.clSetKernelArg(kernel.handle, slot, Sizeof.cl_int, Pointer.to(new int[] {number}));
        }
        kernel.arguments.put(slot, value);
    }

    private LongStream kernelLimits(int what) {
        return kernels.values().stream().mapToLong(kernel -> {
            long[] value = new long[1];
            CL.clGetKernelWorkGroupInfo(kernel.handle, device.id(), what, Long.BYTES, Pointer.to(value), null);
            return value[0];
        });
    }

    @Override
    public void close() {
        kernels.values().forEach(kernel -> CL.clReleaseKernel(kernel.handle));
        CL.clReleaseProgram(program);
    }
}
