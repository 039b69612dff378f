package io.github.flinkdbscan.engine;

import java.io.Serializable;

/**
 * What makes a cluster.
 *
 * @param eps the greatest distance between neighbours, from 1e-150 to 1e150 so that its square is a normal float64
 * @param minPoints the neighbours, or their summed weight, that make a point core; the point itself counts
 * @param borders false for DBSCAN*, in which every point that is not core is noise
 */
public record DbscanParameters(double eps, int minPoints, boolean borders) implements Serializable {
    /** Refuses values outside the stated ranges. */
    public DbscanParameters {
        if (!(eps >= 1e-150 && eps <= 1e150)) {
            throw new IllegalArgumentException("eps is " + eps + "; it must be a positive number, 1e-150..1e150");
        }
        if (minPoints < 1) {
            throw new IllegalArgumentException("minPoints is " + minPoints + "; it must be at least 1");
        }
    }

    /** Plain DBSCAN, with border points. */
    public DbscanParameters(double eps, int minPoints) {
        this(eps, minPoints, true);
    }
}
