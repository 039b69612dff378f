package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;

/** An engine, with the figures that metrics and benchmarks read. */
public interface Engine extends DbscanEngine {
    /** The bytes that its buffers hold on the device. */
    default long deviceBytes() {
        return 0;
    }

    /** How many batches were redone on the JVM because the device failed. */
    default long fallbacks() {
        return 0;
    }

    /** Clusters a batch and reports when each phase ends, which may make it slower. */
    Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener);

    @Override
    default Clustering cluster(Points points, DbscanParameters parameters) {
        return cluster(points, parameters, PhaseListener.NONE);
    }
}
