package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import java.util.List;

/** What stands behind the public {@code DbscanEngine}, with the figures that metrics and benchmarks read. */
public interface Engine extends AutoCloseable {
    /** The name of the device in use, or {@code JVM}. */
    String device();

    @Override
    void close();

    /** Whether it is the engine of one device, and that is a GPU. */
    default boolean isOnGpu() {
        return false;
    }

    /** The bytes that its buffers hold on the device. */
    default long deviceBytes() {
        return 0;
    }

    /** How many batches were redone on the JVM because the device failed. */
    default long fallbacks() {
        return 0;
    }

    default Traffic traffic() {
        return Traffic.NONE;
    }

    /** Waits for programs that are being built in the background, which would disturb a timing. */
    default void settle() {}

    /** Clusters each of several batches as it would be alone. A device takes them in one call. */
    default List<Clustering> clusterAll(List<Request> requests) {
        return requests.stream()
                .map(request -> cluster(request.points(), request.parameters()))
                .toList();
    }

    /** Clusters a batch and reports when each phase ends, which may make it slower. */
    Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener);

    default Clustering cluster(Points points, DbscanParameters parameters) {
        return cluster(points, parameters, PhaseListener.NONE);
    }
}
