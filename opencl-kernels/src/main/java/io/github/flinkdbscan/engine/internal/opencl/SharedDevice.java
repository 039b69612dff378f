package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Pointer;
import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the engines of a process share on one device: its context, its programs and its memory. */
final class SharedDevice implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SharedDevice.class);
    private static final long CONTEXT_PLATFORM = 0x1084;
    private static final Map<Device, SharedDevice> OPEN = new HashMap<>();

    /** It outlives the contexts, so that an engine that opens after a failure knows of it. */
    private static final Map<Device, Integer> FAILURES = new ConcurrentHashMap<>();

    /** What tells one program from another. The limits of conditions don't, so all get those of the self-test. */
    record Variant(Axes axes, LaunchShape shape, boolean wideFilter) {
        Variant {
            Space space = axes.space().position();
            for (Condition condition : axes.space().conditions()) {
                space = space.within(new Condition(SelfTest.LIMIT, condition.angular()));
            }
            axes = new Axes(space, axes.keyed());
        }
    }

    final Device device;
    final Pointer context;
    final Budget budget;
    final WaitClock waits = new WaitClock();

    /** Held during an upload. Two at once would each take twice as long, with the device idle meanwhile. */
    final Object uploading = new Object();

    /** See {@link Float64Rate}. It is measured when a float64 filter is first built, since only then is there a choice. */
    volatile int patience = 1;

    private final AtomicBoolean rateMeasured = new AtomicBoolean();
    private final AtomicBoolean failed = new AtomicBoolean();
    private final Map<Variant, FutureTask<Program>> programs = new ConcurrentHashMap<>();
    private int users = 1;

    /** One that nobody else will find, with a say in how it allocates. */
    SharedDevice(Device device, UnaryOperator<Budget.Allocator> allocation) {
        this.device = device;
        long[] properties = {CONTEXT_PLATFORM, Pointer.nativeValue(device.platformId()), 0};
        long[] devices = {Pointer.nativeValue(device.id())};
        OpenClLibrary.acquire();
        int[] status = new int[1];
        context = OpenClLibrary.clCreateContext(properties, 1, devices, null, null, status);
        if (status[0] != 0) {
            OpenClLibrary.release();
            throw new OpenClFailure(status[0], "");
        }
        budget = new Budget(device, allocation.apply(bytes -> DeviceBuffer.onDevice(context, bytes)));
    }

    static SharedDevice open(Device device) {
        synchronized (OPEN) {
            SharedDevice shared = OPEN.get(device);
            if (shared == null) {
                shared = new SharedDevice(device, UnaryOperator.identity());
                OPEN.put(device, shared);
            } else {
                shared.users++;
            }
            return shared;
        }
    }

    /** A context may be unusable after an error, so engines that open from now on get a new one, and shorter launches. */
    void failed() {
        if (!failed.getAndSet(true)) {
            FAILURES.merge(device, 1, Integer::sum);
        }
        retire();
    }

    /** Drivers report a watchdog's reset as they do any other fault, so all count. */
    int resets() {
        return FAILURES.getOrDefault(device, 0);
    }

    private void retire() {
        synchronized (OPEN) {
            OPEN.remove(device, this);
        }
    }

    /** A program that has passed the self-test. It is built now unless some thread has begun to. */
    Program program(Variant variant) {
        // A build that failed in the background may have met a passing fault, long ago.
        FutureTask<Program> task = programs.compute(
                variant,
                (wanted, known) ->
                        known == null || (known.isDone() && quietly(known).isEmpty()) ? building(wanted) : known);
        task.run();
        try {
            return finished(task);
        } catch (ExecutionException e) {
            programs.remove(variant, task);
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    /** Begins to build a program in the background, and returns whether that has ended. */
    boolean prepare(Variant variant) {
        return programs.computeIfAbsent(variant, absent -> inBackground(building(absent)))
                .isDone();
    }

    private FutureTask<Program> building(Variant variant) {
        return new FutureTask<>(() -> {
            if (variant.wideFilter && !rateMeasured.getAndSet(true)) {
                patience = Float64Rate.patienceFor(Float64Rate.slowdown(this, variant.shape));
            }
            return SelfTest.passed(this, variant, fitted -> KernelSource.of(variant.axes, fitted, variant.wideFilter));
        });
    }

    private static FutureTask<Program> inBackground(FutureTask<Program> task) {
        // A compiler that is still at work when the process exits crashes it, so the exit waits.
        Thread hook = new Thread(() -> quietly(task));
        try {
            Runtime.getRuntime().addShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            task.run();
            return task;
        }
        new Thread(
                        () -> {
                            task.run();
                            try {
                                Runtime.getRuntime().removeShutdownHook(hook);
                            } catch (IllegalStateException exiting) {
                                LOG.debug("The process is exiting", exiting);
                            }
                        },
                        "opencl-build")
                .start();
        return task;
    }

    void settle() {
        programs.values().forEach(SharedDevice::quietly);
    }

    private static Optional<Program> quietly(FutureTask<Program> task) {
        try {
            return Optional.of(finished(task));
        } catch (ExecutionException e) {
            return Optional.empty();
        }
    }

    /** A driver's build can't be interrupted, and its context must outlive it. */
    private static Program finished(FutureTask<Program> task) throws ExecutionException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return task.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        synchronized (OPEN) {
            if (--users > 0) {
                return;
            }
            retire();
        }
        try {
            programs.values().forEach(task -> quietly(task).ifPresent(Program::close));
            OpenClFailure.check(OpenClLibrary.clReleaseContext(context));
        } finally {
            OpenClLibrary.release();
        }
    }
}
