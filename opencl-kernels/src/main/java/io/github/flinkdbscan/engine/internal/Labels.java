package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Role;
import org.jspecify.annotations.Nullable;

/** A clustering as one int for each point: twice the cluster, plus one for a border point, or -1 for noise. */
public final class Labels implements Clustering {
    private final int[] labels;
    private final int clusterCount;
    private final String device;

    public Labels(int[] labels, int clusterCount, String device) {
        this.labels = labels;
        this.clusterCount = clusterCount;
        this.device = device;
    }

    public static int encode(int cluster, Role role) {
        return role == Role.NOISE ? NOISE : 2 * cluster + (role == Role.BORDER ? 1 : 0);
    }

    public static int clusterOf(int label) {
        return label >> 1;
    }

    public static Role roleOf(int label) {
        return label < 0 ? Role.NOISE : (label & 1) == 0 ? Role.CORE : Role.BORDER;
    }

    /** The same role, in the cluster that {@code numbers} gives for the present one. */
    public static int renumber(int label, int[] numbers) {
        return label < 0 ? NOISE : 2 * numbers[label >> 1] + (label & 1);
    }

    /** Says where an answer first differs from the right one, or returns null. */
    public static @Nullable String firstDifference(Clustering actual, Clustering expected, int count) {
        for (int point = 0; point < count; point++) {
            if (actual.cluster(point) != expected.cluster(point) || actual.role(point) != expected.role(point)) {
                return "point " + point + " came out as " + actual.role(point) + " in cluster " + actual.cluster(point)
                        + ", not " + expected.role(point) + " in cluster " + expected.cluster(point);
            }
        }
        return actual.clusterCount() == expected.clusterCount()
                ? null
                : "the count of clusters came out as " + actual.clusterCount() + ", not " + expected.clusterCount();
    }

    /** The shared array. */
    public int[] encoded() {
        return labels;
    }

    @Override
    public int cluster(int point) {
        return clusterOf(labels[point]);
    }

    @Override
    public Role role(int point) {
        return roleOf(labels[point]);
    }

    @Override
    public int clusterCount() {
        return clusterCount;
    }

    @Override
    public int noiseCount() {
        int noise = 0;
        for (int label : labels) {
            noise += label >>> 31;
        }
        return noise;
    }

    @Override
    public String device() {
        return device;
    }
}
