package io.github.flinkdbscan.engine.testing;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.LaunchShape;
import io.github.flinkdbscan.engine.internal.opencl.OpenClEngine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Every way of running the engine. Engines stay open for the whole test run, as a job would keep them. */
public enum Setup {
    JVM_FDBSCAN(Algorithm.FDBSCAN, null),
    JVM_DENSEBOX(Algorithm.DENSEBOX, null),
    CPU_SHAPE_FDBSCAN(Algorithm.FDBSCAN, LaunchShape::cpu),
    CPU_SHAPE_DENSEBOX(Algorithm.DENSEBOX, LaunchShape::cpu),
    GPU_SHAPE_FDBSCAN(Algorithm.FDBSCAN, LaunchShape::gpu),
    GPU_SHAPE_DENSEBOX(Algorithm.DENSEBOX, LaunchShape::gpu),
    GPU_SHAPE_NO_FLOAT64(Algorithm.AUTO, device -> LaunchShape.gpu(device).withoutFloat64());

    private final Algorithm algorithm;
    private final Function<Device, LaunchShape> shape;
    private final Map<Space, Engine> engines = new HashMap<>();

    Setup(Algorithm algorithm, Function<Device, LaunchShape> shape) {
        this.algorithm = algorithm;
        this.shape = shape;
    }

    public Clustering cluster(Points points, DbscanParameters parameters) {
        return engines.computeIfAbsent(points.space(), this::open).cluster(points, parameters);
    }

    public List<String> labels(Points points, DbscanParameters parameters) {
        return BruteForce.labels(cluster(points, parameters), points.count());
    }

    private Engine open(Space space) {
        if (shape == null) {
            return new JvmEngine(algorithm);
        }
        Device device = Tools.openCl();
        return new OpenClEngine(
                device,
                shape.apply(device),
                space,
                EngineOptions.of(EngineKind.OPENCL).withAlgorithm(algorithm));
    }
}
