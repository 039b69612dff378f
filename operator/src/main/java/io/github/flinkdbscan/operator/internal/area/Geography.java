package io.github.flinkdbscan.operator.internal.area;

import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;

/** A specification's areas. They may run to megabytes, so only the stages that need them are given them. */
public record Geography(Fence fence, AreaIndex zones) {
    public static Geography of(ClusterSpec spec) {
        return new Geography(
                new Fence(new AreaIndex(spec.get(ClusterOption.EXCLUDE)), new AreaIndex(spec.get(ClusterOption.ONLY))),
                new AreaIndex(spec.get(ClusterOption.ZONES)));
    }

    /** What every stage is given. */
    public static ClusterSpec without(ClusterSpec spec) {
        return spec.toBuilder()
                .set(ClusterOption.EXCLUDE, null)
                .set(ClusterOption.ONLY, null)
                .set(ClusterOption.ZONES, null)
                .build();
    }
}
