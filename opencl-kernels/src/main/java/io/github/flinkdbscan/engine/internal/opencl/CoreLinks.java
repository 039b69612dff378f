package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code core_links.cl}. */
final class CoreLinks {
    /** A pass by one packet in this many joins most of a dense region, so that the full pass finds it one set. */
    private static final int SCOUT_STRIDE = 16;

    private CoreLinks() {}

    static void unite(DeviceBatch onDevice) {
        onDevice.runItems("link_within_leaves", onDevice.layout.leaves(), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        link(onDevice, 0, 1, 1);
        if (onDevice.levels() > 1) {
            link(onDevice, 1, onDevice.levels(), SCOUT_STRIDE);
            link(onDevice, 1, onDevice.levels(), 1);
        }
    }

    private static void link(DeviceBatch onDevice, int firstHeight, int endHeight, int stride) {
        onDevice.runItems("label_leaves", onDevice.nodes(0), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        onDevice.runLevels("label", Slot.NODE_LABELS);
        onDevice.runWalk(
                "link_packets",
                (onDevice.packets() - 1) / stride + 1,
                firstHeight,
                endHeight,
                stride,
                Slot.PARENTS,
                Slot.MATES,
                Slot.NODE_LABELS);
    }
}
