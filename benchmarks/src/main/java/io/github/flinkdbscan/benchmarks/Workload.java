package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import java.util.List;
import java.util.stream.Stream;

/** A named batch with the parameters to cluster it by. */
@SuppressWarnings("ArrayRecordComponent")
record Workload(String name, Space space, double[] coordinates, DbscanParameters parameters) {
    /** From Java arrays in to labels out: the checks of the input and both transfers are part of it. */
    Clustering run(Engine engine, PhaseListener listener) {
        return engine.cluster(Points.of(space, coordinates), parameters, listener);
    }

    /** As so many windows that close at once. Their points are checked first, with the device idle. */
    List<Clustering> runTogether(Engine engine, int windows) {
        return engine.clusterAll(Stream.generate(this::request).limit(windows).toList());
    }

    Request request() {
        return new Request(Points.of(space, coordinates), parameters);
    }

    RightLabels rightLabels() {
        return new RightLabels(name, request());
    }

    int count() {
        return coordinates.length / space.dimensions();
    }
}
