package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code border_points.cl}. */
final class BorderPoints {
    private BorderPoints() {}

    static void attach(DeviceBatch onDevice) {
        new Walks(onDevice, "attach_border_points", onDevice.packets(), Slot.NEIGHBOUR_HEIGHTS)
                .finish(onDevice.nodes());
    }
}
