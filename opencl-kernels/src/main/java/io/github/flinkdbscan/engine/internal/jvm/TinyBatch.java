package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import java.util.Arrays;

/** Up to 64 points by brute force, with each point's neighbours in one word. A tree would cost more than it saves. */
final class TinyBatch {
    private final Points points;
    private final Distances geometry;
    private final long[] neighbours;
    private long cores;

    TinyBatch(Points points, DbscanParameters parameters) {
        this.points = points;
        geometry = new Distances(MetricCoordinates.of(points), points.space(), parameters.eps());
        neighbours = new long[points.count()];
        for (int p = 0; p < neighbours.length; p++) {
            neighbours[p] |= 1L << p;
            for (int q = 0; q < p; q++) {
                if (geometry.distanceSquared(p, q) <= geometry.epsSquared) {
                    neighbours[p] |= 1L << q;
                    neighbours[q] |= 1L << p;
                }
            }
        }
        for (int p = 0; p < neighbours.length; p++) {
            cores |= weightOf(neighbours[p]) >= parameters.minPoints() ? 1L << p : 0;
        }
    }

    private long weightOf(long set) {
        int[] weights = points.weights();
        if (weights == null) {
            return Long.bitCount(set);
        }
        long sum = 0;
        for (long rest = set; rest != 0; rest &= rest - 1) {
            sum += weights[Long.numberOfTrailingZeros(rest)];
        }
        return sum;
    }

    Labels labels(boolean borders) {
        int[] labels = new int[neighbours.length];
        Arrays.fill(labels, Clustering.NOISE);
        int clusters = 0;
        for (long unreached = cores; unreached != 0; clusters++) {
            long frontier = 1L << nearest(-1, unreached);
            for (unreached ^= frontier; frontier != 0; ) {
                int point = Long.numberOfTrailingZeros(frontier);
                labels[point] = Labels.encode(clusters, Role.CORE);
                frontier = (frontier & (frontier - 1)) | (neighbours[point] & unreached);
                unreached &= ~neighbours[point];
            }
        }
        for (int point = 0; borders && point < labels.length; point++) {
            if (labels[point] == Clustering.NOISE && (neighbours[point] & cores) != 0) {
                labels[point] =
                        Labels.encode(Labels.clusterOf(labels[nearest(point, neighbours[point] & cores)]), Role.BORDER);
            }
        }
        return new Labels(labels, clusters, JvmEngine.NAME);
    }

    /** The one of a set that is nearest to a point, and of those the smallest. With no point, the smallest of all. */
    private int nearest(int point, long set) {
        double[] given = points.coordinates();
        int dimensions = points.space().dimensions();
        int best = -1;
        double least = 0;
        for (long rest = set; rest != 0; rest &= rest - 1) {
            int other = Long.numberOfTrailingZeros(rest);
            double distance = point < 0 ? 0 : geometry.distanceSquared(point, other);
            if (best < 0
                    || distance < least
                    || (distance == least
                            && MetricCoordinates.compare(
                                            given, other * dimensions, given, best * dimensions, dimensions)
                                    < 0)) {
                best = other;
                least = distance;
            }
        }
        return best;
    }
}
