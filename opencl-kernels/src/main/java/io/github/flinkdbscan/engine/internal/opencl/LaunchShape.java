package io.github.flinkdbscan.engine.internal.opencl;

/**
 * How the one kernel source is laid over a device.
 *
 * @param packet the points of one work-item: a leaf in vector types, or one
 * @param groupSize the work-items of a work-group. It never varies, because PoCL compiles anew for each size
 * @param itemsPerLaunch the walks of one launch, until the device is reset; see {@link WalkLimits}
 * @param float64 whether to use the device's float64, or integer arithmetic that gives the same bits
 * @param checksLoops whether the kernels watch for loops that the driver cuts short, which costs registers
 */
public record LaunchShape(int packet, int groupSize, int itemsPerLaunch, boolean float64, boolean checksLoops) {
    private static final int WALKS_PER_UNIT = 16_384;
    private static final int GPU_GROUP_SIZE = 256;
    private static final int GPU_ITEMS_PER_GROUP = 128;
    private static final int CPU_ITEMS_PER_GROUP = 32;

    public static LaunchShape bestFor(Device device) {
        // Mesa runs even a CPU as it would a GPU, and cuts short the long loops of the other shape.
        return device.gpu() || isMesa(device) ? gpu(device) : cpu(device);
    }

    private static boolean isMesa(Device device) {
        return device.platform().equals("rusticl");
    }

    public static LaunchShape cpu(Device device) {
        return new LaunchShape(DeviceBatch.FANOUT, 1, 1 << 24, device.float64(), isMesa(device));
    }

    public static LaunchShape gpu(Device device) {
        return new LaunchShape(
                1,
                Integer.highestOneBit(Math.min(GPU_GROUP_SIZE, device.maxGroupSize())),
                WALKS_PER_UNIT * device.computeUnits(),
                device.float64(),
                isMesa(device));
    }

    public LaunchShape withoutFloat64() {
        return new LaunchShape(packet, groupSize, itemsPerLaunch, false, checksLoops);
    }

    LaunchShape withGroupSize(int size) {
        return new LaunchShape(packet, size, itemsPerLaunch, float64, checksLoops);
    }

    /**
     * For kernels whose work-items share nothing. Starting a work-group costs a CPU as much as a leaf's work does. On a GPU one
     * long walk holds its whole work-group's registers, so those groups are smaller than the sort's.
     */
    int itemGroupSize() {
        return packet == 1 ? Math.min(groupSize, GPU_ITEMS_PER_GROUP) : CPU_ITEMS_PER_GROUP;
    }
    /** A CPU has no watchdog. */
    boolean isSliced() {
        return packet == 1;
    }
}
