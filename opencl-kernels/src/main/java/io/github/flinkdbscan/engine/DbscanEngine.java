package io.github.flinkdbscan.engine;

import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.choice.Engines;

/**
 * Clusters batches of points, one at a time.
 *
 * <pre>{@code
 * try (DbscanEngine engine = DbscanEngine.open(Space.gps(), EngineOptions.of(EngineKind.AUTO))) {
 *     Clustering answer = engine.cluster(Points.of(Space.gps(), latLonPairs), new DbscanParameters(500, 5));
 * }
 * }</pre>
 *
 * <p>For neighbours that are also close in time or heading, open it for a space with {@link Space#within conditions}.
 *
 * <p>An engine keeps its context, programs and buffers until it is closed. It is not thread-safe, and not for users
 * to implement.
 */
public interface DbscanEngine extends AutoCloseable {
    /**
     * Opens an engine for points of one space. An OpenCL device passes a self-test first.
     *
     * @throws EngineException if the options ask for OpenCL or a device, and no such device works
     */
    static DbscanEngine open(Space space, EngineOptions options) {
        Engine engine = Engines.open(space, options, DeviceAssignment.ANYWHERE);
        return new DbscanEngine() {
            @Override
            public Clustering cluster(Points points, DbscanParameters parameters) {
                return engine.cluster(points, parameters);
            }

            @Override
            public String device() {
                return engine.device();
            }

            @Override
            public void close() {
                engine.close();
            }
        };
    }

    /**
     * Clusters one batch.
     *
     * @throws EngineException if the device fails under {@link EngineKind#OPENCL}
     */
    Clustering cluster(Points points, DbscanParameters parameters);

    /** The name of the device in use, or {@code JVM}. */
    String device();

    @Override
    void close();
}
