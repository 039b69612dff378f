package io.github.flinkdbscan.engine.internal.opencl;

/**
 * What one launch of walks may do on a GPU. The product bounds its work whatever the input, which keeps it far below the two
 * seconds after which a display's watchdog resets the device.
 *
 * @param walks enough to fill the device
 * @param steps the nodes that each may visit. It must be more than the tree has levels, or a resumed walk gets nowhere
 */
record WalkLimits(int walks, int steps) {
    private static final int STEPS = 256;

    /** No walk pauses, so the host need not wait to see whether one has. */
    static final WalkLimits NONE = new WalkLimits(Integer.MAX_VALUE, Integer.MAX_VALUE);

    /** Each reset leaves an eighth of the work, down to one work-group for each compute unit. */
    static WalkLimits of(LaunchShape shape, Device device, int resets) {
        if (!device.mayHaveWatchdog() && resets == 0) {
            return NONE;
        }
        int halvings = shape.isSliced() ? Math.min(resets, 8) : 0;
        int fewest = Math.min(shape.itemsPerLaunch(), device.computeUnits() * shape.itemGroupSize());
        return new WalkLimits(
                Math.max(fewest, shape.itemsPerLaunch() >> (2 * halvings)),
                Math.max(CoreLinks.LONG_WALK, STEPS >> halvings));
    }
}
