package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.engine.internal.Ranks;
import java.util.Arrays;

/** Numbers the clusters and attaches the border points, in a tree fitted to the core points. */
final class Labelling {
    private final Points points;
    private final SortedPoints sorted;
    private final Distances geometry;

    /** By position, for core points: their cluster, counted in the order in which clusters are met. */
    private final int[] met;

    private int[] smallest = new int[16];
    private int clusters;
    private int[] numbers = {};

    Labelling(Points points, SortedPoints sorted, Distances geometry) {
        this.points = points;
        this.sorted = sorted;
        this.geometry = geometry;
        met = new int[points.count()];
    }

    /** Returns the number of clusters. */
    int numberCores(CoreSets sets) {
        meetCores(sorted.root, sets);
        int dimensions = points.space().dimensions();
        double[] firsts = new double[clusters * dimensions];
        for (int cluster = 0; cluster < clusters; cluster++) {
            System.arraycopy(
                    points.coordinates(),
                    sorted.indexes[smallest[cluster]] * dimensions,
                    firsts,
                    cluster * dimensions,
                    dimensions);
        }
        numbers = Ranks.of(firsts, dimensions);
        return clusters;
    }

    /** A root is its set's first position, so it is met before the others. */
    private void meetCores(Node node, CoreSets sets) {
        if (node.left != null && node.right != null) {
            meetCores(node.left, sets);
            meetCores(node.right, sets);
        }
        for (int rest = node.cores; rest != 0; rest &= rest - 1) {
            int position = node.first + Integer.numberOfTrailingZeros(rest);
            int root = sets.find(position);
            met[position] = root == position ? clusters++ : met[root];
            if (clusters > smallest.length) {
                smallest = Arrays.copyOf(smallest, 2 * clusters);
            }
            if (root == position || compare(position, smallest[met[position]]) < 0) {
                smallest[met[position]] = position;
            }
        }
    }

    int[] inInputOrder(boolean borders) {
        int[] labels = new int[met.length];
        sorted.root.forLeaves(leaf -> {
            for (int position = leaf.first; position < leaf.end; position++) {
                boolean core = (leaf.cores >> (position - leaf.first) & 1) != 0;
                labels[sorted.indexes[position]] =
                        core ? Labels.encode(numbers[met[position]], Role.CORE) : Clustering.NOISE;
            }
            if (borders && leaf.cores != leaf.all()) {
                new NearestCore(geometry, leaf, labels).run();
            }
        });
        return labels;
    }

    /** The first place coordinate settles most comparisons without a jump into the unsorted input. */
    private int compare(int p, int q) {
        int stride = MetricCoordinates.dimensions(points.space());
        double lead = sorted.places[p * stride] - sorted.places[q * stride];
        if (Math.abs(lead) > (points.space().isGps() ? 0x1p-48 : 0)) {
            return lead < 0 ? -1 : 1;
        }
        int dimensions = points.space().dimensions();
        return MetricCoordinates.compare(
                points.coordinates(),
                sorted.indexes[p] * dimensions,
                points.coordinates(),
                sorted.indexes[q] * dimensions,
                dimensions);
    }

    private final class NearestCore extends LeafSearch {
        private final int[] nearest = new int[Node.LEAF_SIZE];
        private final double[] distances = new double[Node.LEAF_SIZE];
        private final int[] labels;

        NearestCore(Distances geometry, Node leaf, int[] labels) {
            super(geometry, leaf, leaf.all() & ~leaf.cores);
            this.labels = labels;
            Arrays.fill(distances, Double.POSITIVE_INFINITY);
        }

        @Override
        void meet(int lane, Node other, int neighbours) {
            for (int rest = neighbours; rest != 0; rest &= rest - 1) {
                int core = other.first + Integer.numberOfTrailingZeros(rest);
                double distance = super.geometry.distanceSquared(leaf.first + lane, core);
                if (distance < distances[lane] || (distance == distances[lane] && compare(core, nearest[lane]) < 0)) {
                    distances[lane] = distance;
                    nearest[lane] = core;
                    labels[sorted.indexes[leaf.first + lane]] = Labels.encode(numbers[met[core]], Role.BORDER);
                }
            }
        }
    }
}
