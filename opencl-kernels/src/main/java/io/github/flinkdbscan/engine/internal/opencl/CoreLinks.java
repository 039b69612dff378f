package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Linking;
import java.util.ArrayList;
import java.util.List;

/** Hosts {@code core_links.cl}, {@code grains.cl} and {@code tilted_boxes.cl}. */
final class CoreLinks {
    /** The heights of a walk, as masks: a leaf's siblings, and all the rest. */
    private static final int SIBLINGS = 1;

    private static final int FARTHER = ~SIBLINGS;

    /** A pass by one packet in this many joins most of a dense region, so that the full pass finds it one set. */
    private static final int SCOUT_STRIDE = 16;

    /**
     * On a GPU the few scouts leave most of the device idle, so they stop after so many nodes. Between sets that face each other
     * they go farther, since each union that they find there saves many long walks.
     */
    private static final int SCOUT_STEPS = 16;

    private static final int FACING_SCOUT_STEPS = 256;

    /**
     * A GPU has all walks under way at once, so none gains from the unions of those before it, as it would on a CPU. They all
     * pause after so many nodes instead, and go on with fresh labels.
     */
    private static final int OPENING_STEPS = 12;

    /** In nodes. A dense leaf that faces no other set visits a few. */
    static final int LONG_WALK = 64;

    private CoreLinks() {}

    static void unite(DeviceBatch onDevice, Linking linking) {
        onDevice.runItems("link_within_leaves", onDevice.layout.leaves(), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        boolean facing = linking == Linking.FACING;
        for (int level = 0; facing && level < onDevice.levels(); level++) {
            onDevice.runItems("fit_tilted_boxes", onDevice.nodes(level), level, Slot.PARENTS);
        }
        relabel(onDevice, facing);
        walks(onDevice, facing, SIBLINGS, 1).finish(DeviceBatch.FANOUT);
        if (onDevice.levels() == 1) {
            return;
        }
        relabel(onDevice, facing);
        walks(onDevice, facing, FARTHER, SCOUT_STRIDE).runOnlyTurn(facing ? FACING_SCOUT_STEPS : SCOUT_STEPS);
        relabel(onDevice, facing);
        Walks farther = walks(onDevice, facing, FARTHER, 1);
        if (onDevice.program.shape().isSliced()) {
            farther.runTurn(OPENING_STEPS);
            relabel(onDevice, facing);
        }
        farther.finish(onDevice.nodes());
    }

    /** Brings the nodes' labels up to date, so that the walks that follow skip what has become one set. */
    private static void relabel(DeviceBatch onDevice, boolean facing) {
        onDevice.runItems("label_leaves", onDevice.nodes(0), Slot.PARENTS, Slot.MATES, Slot.NODE_LABELS);
        onDevice.runLevels("label", Slot.NODE_LABELS);
        for (int level = 0; facing && level < onDevice.levels(); level++) {
            onDevice.runItems("find_grains", onDevice.nodes(level), level, Slot.NODE_LABELS, Slot.PARENTS);
        }
    }

    private static Walks walks(DeviceBatch onDevice, boolean facing, int heights, int stride) {
        List<Object> arguments = new ArrayList<>(List.of(heights, stride));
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
