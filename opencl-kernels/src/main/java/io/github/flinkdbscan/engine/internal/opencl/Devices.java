package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Pointer;
import io.github.flinkdbscan.engine.EngineException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts OpenCL safely inside a JVM, and lists its devices. */
public final class Devices {
    private static final Logger LOG = LoggerFactory.getLogger(Devices.class);
    private static final String INSTALL_HINT =
            "install the GPU's driver, or PoCL for the CPU (apt-get install pocl-opencl-icd)";

    // What can be asked of a platform or a device, by the numbers of the specification and its extensions.
    private static final int PLATFORM_NAME = 0x0902;
    private static final int DEVICE_TYPE = 0x1000;
    private static final int DEVICE_MAX_COMPUTE_UNITS = 0x1002;
    private static final int DEVICE_MAX_WORK_GROUP_SIZE = 0x1004;
    private static final int DEVICE_MAX_WORK_ITEM_SIZES = 0x1005;
    private static final int DEVICE_MAX_MEM_ALLOC_SIZE = 0x1010;
    private static final int DEVICE_GLOBAL_MEM_SIZE = 0x101F;
    private static final int DEVICE_LOCAL_MEM_SIZE = 0x1023;
    private static final int DEVICE_AVAILABLE = 0x1027;
    private static final int DEVICE_NAME = 0x102B;
    private static final int DEVICE_EXTENSIONS = 0x1030;
    private static final int HOST_UNIFIED_MEMORY = 0x1035;
    private static final int PCI_BUS_INFO_KHR = 0x410F;
    private static final int PCI_BUS_ID_NV = 0x4008;
    private static final int KERNEL_EXEC_TIMEOUT_NV = 0x4005;

    private static final long DEVICE_TYPE_GPU = 1 << 2;
    private static final long DEVICE_TYPE_ALL = 0xFFFFFFFFL;

    private Devices() {}

    /**
     * Every device that is available, of which there is at least one. Some drivers crash when two threads are the
     * first to ask at once, hence the lock.
     *
     * @throws EngineException if there is none, with the reason
     */
    public static synchronized List<Device> list() {
        try {
            OpenClLibrary.acquire();
        } catch (LinkageError e) {
            throw new EngineException("no OpenCL library could be loaded; " + INSTALL_HINT, e);
        }
        List<Device> devices = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        try {
            SignalHandlers.save();
            int[] count = new int[1];
            OpenClFailure.check(OpenClLibrary.clGetPlatformIDs(0, null, count));
            long[] platforms = new long[count[0]];
            if (platforms.length > 0) {
                OpenClFailure.check(OpenClLibrary.clGetPlatformIDs(platforms.length, platforms, null));
            }
            for (long platform : platforms) {
                try {
                    addDevices(new Pointer(platform), devices);
                } catch (OpenClFailure e) {
                    failures.add("; one platform failed with " + e.getMessage());
                    LOG.warn("Passing over an OpenCL platform whose driver fails: {}", e.getMessage());
                }
            }
        } catch (OpenClFailure e) {
            throw new EngineException("no OpenCL driver was found (" + e.getMessage() + "); " + INSTALL_HINT, e);
        } finally {
            OpenClLibrary.release();
        }
        if (devices.isEmpty()) {
            throw new EngineException("no OpenCL device was found" + String.join("", failures) + "; " + INSTALL_HINT);
        }
        return devices;
    }

    private static void addDevices(Pointer platform, List<Device> devices) {
        int[] count = new int[1];
        if (OpenClLibrary.clGetDeviceIDs(platform, DEVICE_TYPE_ALL, 0, null, count) != 0 || count[0] == 0) {
            return; // a driver with no hardware
        }
        long[] ids = new long[count[0]];
        OpenClFailure.check(OpenClLibrary.clGetDeviceIDs(platform, DEVICE_TYPE_ALL, ids.length, ids, null));
        byte[] platformName = new byte[1024];
        OpenClFailure.check(
                OpenClLibrary.clGetPlatformInfo(platform, PLATFORM_NAME, platformName.length, platformName, null));
        for (long address : ids) {
            Pointer id = new Pointer(address);
            if (info(id, DEVICE_AVAILABLE).getInt() != 0) {
                devices.add(describe(devices.size(), platform, text(platformName), id));
            }
        }
    }

    private static Device describe(int number, Pointer platform, String platformName, Pointer id) {
        String extensions = text(info(id, DEVICE_EXTENSIONS).array());
        long type = info(id, DEVICE_TYPE).getLong();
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
                text(info(id, DEVICE_NAME).array()),
                platformName,
                (type & DEVICE_TYPE_GPU) != 0,
                info(id, HOST_UNIFIED_MEMORY).getInt() != 0,
                extensions.contains("cl_khr_fp64"),
                info(id, DEVICE_MAX_COMPUTE_UNITS).getInt(),
                (int) Math.min(
                        info(id, DEVICE_MAX_WORK_GROUP_SIZE).getLong(),
                        info(id, DEVICE_MAX_WORK_ITEM_SIZES).getLong()),
                info(id, DEVICE_LOCAL_MEM_SIZE).getLong(),
                info(id, DEVICE_GLOBAL_MEM_SIZE).getLong(),
                info(id, DEVICE_MAX_MEM_ALLOC_SIZE).getLong(),
                busOrder,
                !nvidia || info(id, KERNEL_EXEC_TIMEOUT_NV).getInt() != 0,
                platform,
                id);
    }

    private static ByteBuffer info(Pointer id, int what) {
        long[] size = new long[1];
        OpenClFailure.check(OpenClLibrary.clGetDeviceInfo(id, what, 0, null, size));
        byte[] value = new byte[Math.max(Long.BYTES, (int) size[0])];
        OpenClFailure.check(OpenClLibrary.clGetDeviceInfo(id, what, size[0], value, null));
        return ByteBuffer.wrap(value).order(ByteOrder.nativeOrder());
    }

    static String text(byte[] terminated) {
        return new String(terminated, StandardCharsets.UTF_8).trim();
    }
}
