package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code core_points.cl}. */
final class CorePoints {
    private CorePoints() {}

    static void find(DeviceBatch onDevice, int minPoints) {
        if (minPoints > 1) {
            new Walks(
                            onDevice,
                            "find_core_points",
                            onDevice.packets(),
                            Slot.NODE_WEIGHTS,
                            Slot.NODE_LABELS,
                            Slot.NEIGHBOUR_HEIGHTS)
                    .finish(onDevice.nodes());
        }
    }
}
