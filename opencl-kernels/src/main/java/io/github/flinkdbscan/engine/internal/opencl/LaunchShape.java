package io.github.flinkdbscan.engine.internal.opencl;

/**
 * How the one kernel source is laid over a device.
 *
 * @param packet the points of one work-item: a leaf in vector types, or one
 * @param groupSize the work-items of a work-group. It never varies, because PoCL compiles anew for each size
 * @param itemsPerLaunch the most work-items in one launch, which keeps it short enough for a display watchdog
 * @param float64 whether to use the device's float64, or integer arithmetic that gives the same bits
 */
public record LaunchShape(int packet, int groupSize, int itemsPerLaunch, boolean float64) {
    private static final int GPU_GROUP_SIZE = 128;

    public static LaunchShape bestFor(Device device) {
        // Mesa runs even a CPU as it would a GPU, and cuts short the long loops of the other shape.
        return device.gpu() || device.platform().equals("rusticl") ? gpu(device) : cpu(device);
    }

    public static LaunchShape cpu(Device device) {
        return new LaunchShape(Scene.FANOUT, 1, 1 << 24, device.float64());
    }

    public static LaunchShape gpu(Device device) {
        return new LaunchShape(
                1, Integer.highestOneBit(Math.min(GPU_GROUP_SIZE, device.maxGroupSize())), 1 << 18, device.float64());
    }

    public LaunchShape withoutFloat64() {
        return new LaunchShape(packet, groupSize, itemsPerLaunch, false);
    }

    LaunchShape withGroupSize(int size) {
        return new LaunchShape(packet, size, itemsPerLaunch, float64);
    }
}
