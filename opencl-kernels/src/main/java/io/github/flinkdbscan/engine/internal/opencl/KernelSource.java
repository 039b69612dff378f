package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.Sphere;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The OpenCL C of one program: its settings as defines, then the shared files, then the phases. */
final class KernelSource {
    private static final List<String> FILES = List.of(
            "float64",
            "lanes",
            "device_batch",
            "sphere",
            "distance",
            "conditions",
            "packet",
            "traversal",
            "bookmarks",
            "union_find",
            "buckets",
            "kd_order",
            "bvh",
            "dense_boxes",
            "core_points",
            "tilted_boxes",
            "grains",
            "core_links",
            "border_points",
            "numbering");

    private KernelSource() {}

    static String of(Axes axes, LaunchShape shape, boolean wideFilter) {
        List<Condition> conditions = axes.space().conditions();
        int angles = IntStream.range(0, conditions.size())
                .map(i -> conditions.get(i).angular() ? 1 << i : 0)
                .sum();
        return define("GPS", axes.space().isGps() ? 1 : 0)
                + define("KEYED", axes.keyed() ? 1 : 0)
                + define("INPUT_DIMENSIONS", axes.inputs())
                + define("DIMENSIONS", axes.places())
                + define("CONDITIONS", conditions.size())
                + define("ANGLES", angles)
                + define("DISTANCE_COST", DeviceBatch.distanceCost(axes))
                + define("MAX_AXES", DeviceBatch.MAX_AXES)
                + define("MAX_CONDITIONS", DeviceBatch.MAX_CONDITIONS)
                + define("KEY_STEP", Batch.KEY_STEP)
                + define("PACKET", shape.packet())
                + define("GROUP", shape.groupSize())
                + define("HAS_FLOAT64", shape.float64() ? 1 : 0)
                + define("WIDE_FILTER", wideFilter ? 1 : 0)
                + define("MAX_LEVELS", DeviceBatch.MAX_LEVELS)
                + define("MAX_BUCKETS", BucketPlan.MAX_BUCKETS)
                + define("CHECK_LOOPS", shape.checksLoops() ? 1 : 0)
                + define("SORTED_RUN", Numbering.SORTED_RUN)
                + define("MERGE_RUN", Numbering.mergeRun(shape))
                + define("LONG_WALK", CoreLinks.LONG_WALK)
                + Sphere.kernelConstants()
                + FILES.stream().map(KernelSource::file).collect(Collectors.joining());
    }

    static String file(String name) {
        try (InputStream in = KernelSource.class.getResourceAsStream(name + ".cl")) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String define(String name, int value) {
        return "#define " + name + " " + value + "\n";
    }
}
