package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Linking;
import java.util.ArrayList;
import java.util.List;

/** Hosts {@code core_links.cl}, {@code grains.cl} and {@code tilted_boxes.cl}. */
final class CoreLinks {
    /** A pass by one packet in this many joins most of a dense region, so that the full pass finds it one set. */
    private static final int SCOUT_STRIDE = 16;

    /** In nodes. A dense leaf that faces no other set visits a few. */
    static final int LONG_WALK = 64;

    private CoreLinks() {}

    static void unite(DeviceBatch onDevice, Linking linking) {
        onDevice.runItems("link_within_leaves", onDevice.layout.leaves(), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        boolean facing = linking == Linking.FACING;
        for (int level = 0; facing && level < onDevice.levels(); level++) {
            onDevice.runItems("fit_tilted_boxes", onDevice.nodes(level), level, Slot.PARENTS);
        }
        link(onDevice, facing, 0, 1, 1).finish(DeviceBatch.FANOUT);
        if (onDevice.levels() > 1) {
            link(onDevice, facing, 1, onDevice.levels(), SCOUT_STRIDE).runOneTurn();
            link(onDevice, facing, 1, onDevice.levels(), 1).finish(onDevice.nodes());
        }
    }

    /** Brings the nodes' labels up to date, for the walks that it returns. */
    private static Walks link(DeviceBatch onDevice, boolean facing, int firstHeight, int endHeight, int stride) {
        onDevice.runItems("label_leaves", onDevice.nodes(0), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        onDevice.runLevels("label", Slot.NODE_LABELS);
        for (int level = 0; facing && level < onDevice.levels(); level++) {
            onDevice.runItems("find_grains", onDevice.nodes(level), level, Slot.NODE_LABELS, Slot.PARENTS);
        }
        List<Object> arguments = new ArrayList<>(List.of(firstHeight, endHeight, stride));
        if (!facing) {
            arguments.add(onDevice.mostLongWalks());
        }
        arguments.addAll(List.of(Slot.MATES, Slot.NODE_LABELS));
        return new Walks(
                onDevice,
                facing ? "link_facing_packets" : "link_packets",
                (onDevice.packets() - 1) / stride + 1,
                arguments.toArray());
    }
}
