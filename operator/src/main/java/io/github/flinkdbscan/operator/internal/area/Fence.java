package io.github.flinkdbscan.operator.internal.area;

import java.io.Serializable;
import java.util.List;

/** Says which positions are left out. An excluded area wins where both kinds overlap. */
public record Fence(AreaIndex excluded, AreaIndex only) implements Serializable {
    public static Fence none() {
        return new Fence(new AreaIndex(List.of()), new AreaIndex(List.of()));
    }

    public boolean isInUse() {
        return !excluded.isEmpty() || !only.isEmpty();
    }

    public boolean leavesOut(double lat, double lon) {
        return excluded.holds(lat, lon) || (!only.isEmpty() && !only.holds(lat, lon));
    }
}
