package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;

/** A batch of the user's, and what to cluster it by. */
public record Request(Points points, DbscanParameters parameters) {
    public double radius() {
        return MetricCoordinates.radius(points.space(), parameters.eps());
    }
}
