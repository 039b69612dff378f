package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import io.github.flinkdbscan.engine.EngineException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts OpenCL safely inside a JVM, and lists its devices. */
public final class Devices {
    private static final Logger LOG = LoggerFactory.getLogger(Devices.class);
    private static final String INSTALL_HINT =
            "install the GPU's driver, or PoCL for the CPU (apt-get install pocl-opencl-icd)";
    private static final int HOST_UNIFIED_MEMORY = 0x1035;
    private static final int PCI_BUS_INFO_KHR = 0x410F;
    private static final int PCI_BUS_ID_NV = 0x4008;
    private static final int KERNEL_EXEC_TIMEOUT_NV = 0x4005;
    private static final int RTLD_LAZY = 1;

    private Devices() {}

    /**
     * Every device that is available, of which there is at least one. Some drivers crash when two threads are the
     * first to ask at once, hence the lock.
     *
     * @throws EngineException if there is none, with the reason
     */
    public static synchronized List<Device> list() {
        List<Device> devices = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        try {
            prepareProcess();
            CL.setExceptionsEnabled(true);
            int[] count = new int[1];
            CL.clGetPlatformIDs(0, null, count);
            cl_platform_id[] platforms = new cl_platform_id[count[0]];
            if (platforms.length > 0) {
                CL.clGetPlatformIDs(platforms.length, platforms, null);
            }
            for (cl_platform_id platform : platforms) {
                try {
                    addDevices(platform, devices);
                } catch (CLException e) {
                    failures.add("; one platform failed with " + e.getMessage());
                    LOG.warn("Passing over an OpenCL platform whose driver fails: {}", e.getMessage());
                }
            }
        } catch (LinkageError e) {
            throw new EngineException("no OpenCL library could be loaded; " + INSTALL_HINT, e);
        } catch (CLException e) {
            throw new EngineException("no OpenCL driver was found (" + e.getMessage() + "); " + INSTALL_HINT, e);
        }
        if (devices.isEmpty()) {
            throw new EngineException("no OpenCL device was found" + String.join("", failures) + "; " + INSTALL_HINT);
        }
        return devices;
    }

    private static void prepareProcess() {
        // JOCL would report a missing library on standard output, among the results.
        if (Platform.isLinux() && Stream.of("libOpenCL.so.1", "libOpenCL.so").noneMatch(Devices::canLoad)) {
            throw new UnsatisfiedLinkError("libOpenCL.so.1");
        }
        SignalHandlers.save();
        // One file of native code can serve one class loader, and each job on a TaskManager has its own.
        if (!ClassLoader.getSystemClassLoader().equals(CLException.class.getClassLoader())) {
            System.getProperties().putIfAbsent("uniqueLibraryNames", "true");
        }
    }

    private static boolean canLoad(String library) {
        return NativeLibrary.getProcess().getFunction("dlopen").invokePointer(new Object[] {library, RTLD_LAZY})
                != null;
    }

    private static void addDevices(cl_platform_id platform, List<Device> devices) {
        int[] count = new int[1];
        long all = 0xFFFFFFFFL; // JOCL's constant is sign-extended, which Rusticl refuses
        try {
            CL.clGetDeviceIDs(platform, all, 0, null, count);
        } catch (CLException e) {
            return; // a driver with no hardware
        }
        if (count[0] == 0) {
            return;
        }
        cl_device_id[] ids = new cl_device_id[count[0]];
        CL.clGetDeviceIDs(platform, all, ids.length, ids, null);
        byte[] platformName = new byte[1024];
        CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_NAME, platformName.length, Pointer.to(platformName), null);
        for (cl_device_id id : ids) {
            if (info(id, CL.CL_DEVICE_AVAILABLE).getInt() != 0) {
                devices.add(describe(devices.size(), platform, text(platformName), id));
            }
        }
    }

    private static Device describe(int number, cl_platform_id platform, String platformName, cl_device_id id) {
        String extensions = text(info(id, CL.CL_DEVICE_EXTENSIONS).array());
        long type = info(id, CL.CL_DEVICE_TYPE).getLong();
        boolean nvidia = extensions.contains("cl_nv_device_attribute_query");
        long busOrder = -1;
        if (extensions.contains("cl_khr_pci_bus_info")) {
            ByteBuffer address = info(id, PCI_BUS_INFO_KHR);
            busOrder = ((long) address.getInt() << 16) + (address.getInt() << 8) + address.getInt();
        } else if (nvidia) {
            busOrder = (long) info(id, PCI_BUS_ID_NV).getInt() << 8;
        }
        return new Device(
                number,
                text(info(id, CL.CL_DEVICE_NAME).array()),
                platformName,
                (type & CL.CL_DEVICE_TYPE_GPU) != 0,
                info(id, HOST_UNIFIED_MEMORY).getInt() != 0,
                extensions.contains("cl_khr_fp64"),
                info(id, CL.CL_DEVICE_MAX_COMPUTE_UNITS).getInt(),
                (int) Math.min(
                        info(id, CL.CL_DEVICE_MAX_WORK_GROUP_SIZE).getLong(),
                        info(id, CL.CL_DEVICE_MAX_WORK_ITEM_SIZES).getLong()),
                info(id, CL.CL_DEVICE_LOCAL_MEM_SIZE).getLong(),
                info(id, CL.CL_DEVICE_GLOBAL_MEM_SIZE).getLong(),
                info(id, CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE).getLong(),
                busOrder,
                !nvidia || info(id, KERNEL_EXEC_TIMEOUT_NV).getInt() != 0,
                platform,
                id);
    }

    private static ByteBuffer info(cl_device_id id, int what) {
        long[] size = new long[1];
        CL.clGetDeviceInfo(id, what, 0, null, size);
        byte[] value = new byte[Math.max(Long.BYTES, (int) size[0])];
        CL.clGetDeviceInfo(id, what, size[0], Pointer.to(value), null);
        return ByteBuffer.wrap(value).order(ByteOrder.nativeOrder());
    }

    static String text(byte[] terminated) {
        return new String(terminated, StandardCharsets.UTF_8).trim();
    }
}
