package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Linking;
import java.util.ArrayList;
import java.util.List;

/** Hosts {@code core_links.cl} and {@code slabs.cl}. */
final class CoreLinks {
    /** A pass by one packet in this many joins most of a dense region, so that the full pass finds it one set. */
    private static final int SCOUT_STRIDE = 16;

    /** In nodes. A dense leaf that faces no other set visits a few. */
    static final int LONG_WALK = 64;

    private CoreLinks() {}

    static void unite(DeviceBatch onDevice, Linking linking) {
        onDevice.runItems("link_within_leaves", onDevice.layout.leaves(), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        // A tree of leaves alone has no node to fit a slab to.
        boolean facing = linking == Linking.FACING && onDevice.levels() > 1;
        for (int level = 1; facing && level < onDevice.levels(); level++) {
            onDevice.runItems("fit_slabs", onDevice.nodes(level), level, Slot.SLABS, Slot.GRAINS);
        }
        link(onDevice, facing, 0, 1, 1);
        if (onDevice.levels() > 1) {
            link(onDevice, facing, 1, onDevice.levels(), SCOUT_STRIDE);
            link(onDevice, facing, 1, onDevice.levels(), 1);
        }
    }

    private static void link(DeviceBatch onDevice, boolean facing, int firstHeight, int endHeight, int stride) {
        onDevice.runItems("label_leaves", onDevice.nodes(0), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        onDevice.runLevels("label", Slot.NODE_LABELS);
        List<Object> arguments = new ArrayList<>(List.of(firstHeight, endHeight, stride));
        arguments.addAll(facing ? List.of(Slot.SLABS, Slot.GRAINS) : List.of(onDevice.mostLongWalks()));
        arguments.addAll(List.of(Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS));
        onDevice.runWalk(
                facing ? "link_facing_packets" : "link_packets",
                (onDevice.packets() - 1) / stride + 1,
                arguments.toArray());
    }
}
