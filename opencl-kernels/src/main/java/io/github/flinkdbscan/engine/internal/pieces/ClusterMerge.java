package io.github.flinkdbscan.engine.internal.pieces;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.engine.internal.Ranks;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Joins the local clusters of overlapping pieces, or tiles, into the clusters of the whole.
 *
 * <p>A piece holds its own points and a halo of 2 eps. Every point within eps of its own ones has all its neighbours
 * there, so the roles and nearest cores of its own points are right. Further out a core point may be missed, but none
 * is invented; so two local clusters that share a core point are one cluster, and all that are one are so linked.
 */
public final class ClusterMerge {
    /** A little over 2, so that rounding at the edge of a halo can't leave a neighbour's neighbour out. */
    public static final double HALO_IN_EPS = 2.001;

    private final int dimensions;
    private double[] smallestCores = {};
    private int[] parents = {};
    private int count;

    public ClusterMerge(int dimensions) {
        this.dimensions = dimensions;
    }

    /** The coordinates of each cluster's smallest core point, one after another. */
    public static double[] smallestCores(Points points, Clustering clustering) {
        int dimensions = points.space().dimensions();
        double[] coordinates = points.coordinates();
        double[] smallest = new double[clustering.clusterCount() * dimensions];
        Arrays.fill(smallest, Double.POSITIVE_INFINITY);
        for (int point = 0, count = points.count(); point < count; point++) {
            int slot = clustering.cluster(point) * dimensions;
            if (clustering.role(point) == Role.CORE
                    && MetricCoordinates.compare(coordinates, point * dimensions, smallest, slot, dimensions) < 0) {
                System.arraycopy(coordinates, point * dimensions, smallest, slot, dimensions);
            }
        }
        return smallest;
    }

    /** Adds a piece's clusters, and returns the id of its first; the others follow in order. */
    public int add(double[] pieceSmallestCores) {
        int first = count;
        count += pieceSmallestCores.length / dimensions;
        if (count > parents.length) {
            parents = Arrays.copyOf(parents, count + count / 2);
            smallestCores = Arrays.copyOf(smallestCores, parents.length * dimensions);
        }
        System.arraycopy(pieceSmallestCores, 0, smallestCores, first * dimensions, pieceSmallestCores.length);
        for (int id = first; id < count; id++) {
            parents[id] = id;
        }
        return first;
    }

    /** Makes two local clusters one. The root is always the one with the smaller smallest core point. */
    public void unite(int a, int b) {
        int p = find(a);
        int q = find(b);
        if (MetricCoordinates.compare(smallestCores, p * dimensions, smallestCores, q * dimensions, dimensions) < 0) {
            parents[q] = p;
        } else {
            parents[p] = q;
        }
    }

    /** The final number of each id. */
    public int[] numbers() {
        int[] roots = IntStream.range(0, count).filter(id -> parents[id] == id).toArray();
        double[] firsts = new double[roots.length * dimensions];
        for (int i = 0; i < roots.length; i++) {
            System.arraycopy(smallestCores, roots[i] * dimensions, firsts, i * dimensions, dimensions);
        }
        int[] ranks = Ranks.of(firsts, dimensions);
        int[] numbers = new int[count];
        for (int i = 0; i < roots.length; i++) {
            numbers[roots[i]] = ranks[i];
        }
        Arrays.setAll(numbers, id -> numbers[find(id)]);
        return numbers;
    }

    private int find(int id) {
        while (parents[id] != id) {
            parents[id] = parents[parents[id]];
            id = parents[id];
        }
        return id;
    }
}
