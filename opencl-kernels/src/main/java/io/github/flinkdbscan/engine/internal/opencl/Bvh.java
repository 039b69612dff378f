package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code bvh.cl}. */
final class Bvh {
    private Bvh() {}

    static void fitToAllPoints(DeviceBatch onDevice) {
        fit(onDevice, false);
    }

    /** Later phases look only for core points, so noise need not stretch any box. */
    static void refitToCorePoints(DeviceBatch onDevice) {
        fit(onDevice, true);
    }

    private static void fit(DeviceBatch onDevice, boolean coresOnly) {
        onDevice.runItems("fit_leaves", onDevice.nodes(0), coresOnly, Slot.NODE_WEIGHTS);
        onDevice.runLevels("fit", Slot.NODE_WEIGHTS);
    }
}
