package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Space;

/**
 * The coordinates of a batch as an engine sees them.
 *
 * @param keyed whether a first axis has been added, which tells apart several batches that share one call
 */
public record Axes(Space space, boolean keyed) {
    /** The coordinates of a point as given. */
    public int inputs() {
        return space.dimensions() + (keyed ? 1 : 0);
    }

    /** The coordinates of a point as it is measured; see {@link MetricCoordinates}. */
    public int places() {
        return MetricCoordinates.dimensions(space) + (keyed ? 1 : 0);
    }
}
