package io.github.flinkdbscan.engine.internal.opencl;

import java.util.ArrayList;
import java.util.List;

/** Hosts {@code bookmarks.cl}: launches a kernel that takes {@code WALK_PARAMETERS}, within the {@link WalkLimits}. */
final class Walks {
    // The kernels' enum Turn.
    private static final int ONLY_TURN = 0;
    private static final int FIRST_TURN = 1;
    private static final int LATER_TURN = 2;

    private static final int MOST_TURNS_BETWEEN_WAITS = 16;

    /** A work-item whose walk has finished reads one int, so a launch takes this many times more of those. */
    private static final int FINISHED_PER_WALK = 64;

    private final DeviceBatch onDevice;
    private final String kernel;
    private final int items;
    private final List<Object> arguments;
    private boolean started;

    Walks(DeviceBatch onDevice, String kernel, int items, Object... arguments) {
        this.onDevice = onDevice;
        this.kernel = kernel;
        this.items = items;
        this.arguments = List.of(arguments);
    }

    /** For walks that only save later ones work. On a GPU they are dropped after so many nodes. */
    void runOnlyTurn(int steps) {
        run(ONLY_TURN, steps, onDevice.limits.walks());
    }

    /** Takes every walk up to so many nodes further, without waiting for the device. */
    void runTurn(int steps) {
        run(started ? LATER_TURN : FIRST_TURN, steps, onDevice.limits.walks());
        started = true;
    }

    /** Runs every walk to its end. It waits for the device only if there are enough nodes for a walk to pause. */
    void finish(int nodesInReach) {
        WalkLimits limits = onDevice.limits;
        runTurn(limits.steps());
        if (!onDevice.program.shape().isSliced() || nodesInReach <= limits.steps()) {
            return;
        }
        int turns = 2;
        for (int paused = onDevice.status().pausedWalks();
                paused > 0;
                paused = onDevice.status().pausedWalks()) {
            for (int turn = 0; turn < turns; turn++) {
                run(
                        LATER_TURN,
                        limits.steps(),
                        limits.walks() * (paused <= limits.walks() ? (long) FINISHED_PER_WALK : 1));
            }
            turns = Math.min(MOST_TURNS_BETWEEN_WAITS, 2 * turns);
        }
    }

    private void run(int turn, int steps, long slice) {
        List<Object> all = new ArrayList<>(List.of(turn, Math.min(steps, onDevice.limits.steps()), Slot.PARENTS));
        all.addAll(arguments);
        for (long first = 0; first < items; first += slice) {
            onDevice.runSlice(kernel, (int) first, (int) Math.min(items, first + slice), all.toArray());
            // Otherwise the driver may submit all the slices as one.
            onDevice.queue.flush();
        }
    }
}
