package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * A built program and its kernels: the one path by which anything is launched. Engines share it, so setting a kernel's
 * arguments and launching it is one locked step.
 */
final class Program implements AutoCloseable {
    private static final int BUILD_ATTEMPTS = 5;
    private static final int PROGRAM_BUILD_LOG = 0x1183;
    private static final int KERNEL_FUNCTION_NAME = 0x1190;
    private static final int KERNEL_WORK_GROUP_SIZE = 0x11B0;

    /** A kernel, and the arguments that it was last given. Most stay the same, and setting them all costs more than a launch. */
    private record Kernel(Pointer handle, Map<Integer, Object> arguments) {}

    private final Device device;
    private final LaunchShape shape;
    private final Pointer program;
    private final Map<String, Kernel> kernels = new HashMap<>();

    Program(SharedDevice shared, LaunchShape shape, String source) {
        this.device = shared.device;
        this.shape = shape;
        byte[] bytes = source.getBytes(StandardCharsets.UTF_8);
        try (Memory text = new Memory(bytes.length)) {
            text.write(0, bytes, 0, bytes.length);
            program = OpenClFailure.checked(status -> OpenClLibrary.clCreateProgramWithSource(
                    shared.context, 1, new long[] {Pointer.nativeValue(text)}, new long[] {bytes.length}, status));
        }
        try {
            compile();
            int[] count = new int[1];
            OpenClFailure.check(OpenClLibrary.clCreateKernelsInProgram(program, 0, null, count));
            long[] created = new long[count[0]];
            OpenClFailure.check(OpenClLibrary.clCreateKernelsInProgram(program, created.length, created, null));
            for (long address : created) {
                Pointer kernel = new Pointer(address);
                byte[] name = new byte[128];
                OpenClFailure.check(
                        OpenClLibrary.clGetKernelInfo(kernel, KERNEL_FUNCTION_NAME, name.length, name, null));
                kernels.put(Devices.text(name), new Kernel(kernel, new HashMap<>()));
            }
        } catch (OpenClFailure e) {
            close();
            throw e;
        }
    }

    /** A signal that meets LLVM's handlers before they are taken away spoils that one build; see {@link SignalHandlers}. */
    private void compile() {
        int status = -1;
        for (int attempt = 0; status != 0 && attempt < BUILD_ATTEMPTS; attempt++) {
            // Without -w, drivers print notes on vector calling conventions to standard error.
            status = OpenClLibrary.clBuildProgram(program, 0, null, "-cl-std=CL1.2 -w", null, null);
            SignalHandlers.restore();
        }
        if (status != 0) {
            throw new OpenClFailure(status, "\n" + buildLog());
        }
    }

    /** Empty if the driver has none, or won't give it. */
    private String buildLog() {
        long[] size = new long[1];
        OpenClLibrary.clGetProgramBuildInfo(program, device.id(), PROGRAM_BUILD_LOG, 0, null, size);
        byte[] log = new byte[(int) size[0] + 1];
        OpenClLibrary.clGetProgramBuildInfo(program, device.id(), PROGRAM_BUILD_LOG, log.length, log, null);
        return Devices.text(log);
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
        long allowed = program.kernelLimits(KERNEL_WORK_GROUP_SIZE).min().orElseThrow();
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
    private Pointer bind(String name, int firstSlot, Object... arguments) {
        Kernel kernel = Objects.requireNonNull(kernels.get(name), name);
        int slot = firstSlot;
        for (Object argument : arguments) {
            for (Object value : argument instanceof List<?> list ? list : List.of(argument)) {
                set(kernel, slot++, value);
            }
        }
        return kernel.handle;
    }

    private static void set(Kernel kernel, int slot, Object value) {
        if (value.equals(kernel.arguments.get(slot))) {
            return;
        }
        kernel.arguments.remove(slot);
        if (value instanceof DeviceBuffer buffer) {
            OpenClFailure.check(OpenClLibrary.clSetKernelArg(
                    kernel.handle, slot, Long.BYTES, new long[] {Pointer.nativeValue(buffer.handle)}));
        } else {
            int number = value instanceof Boolean flag ? (flag ? 1 : 0) : (Integer) value;
            OpenClFailure.check(OpenClLibrary.clSetKernelArg(kernel.handle, slot, Integer.BYTES, new int[] {number}));
        }
        kernel.arguments.put(slot, value);
    }

    private LongStream kernelLimits(int what) {
        return kernels.values().stream().mapToLong(kernel -> {
            long[] value = new long[1];
            OpenClFailure.check(
                    OpenClLibrary.clGetKernelWorkGroupInfo(kernel.handle, device.id(), what, Long.BYTES, value, null));
            return value[0];
        });
    }

    @Override
    public void close() {
        kernels.values().forEach(kernel -> OpenClFailure.check(OpenClLibrary.clReleaseKernel(kernel.handle)));
        OpenClFailure.check(OpenClLibrary.clReleaseProgram(program));
    }
}
