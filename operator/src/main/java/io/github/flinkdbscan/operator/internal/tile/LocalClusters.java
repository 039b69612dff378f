package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.pieces.ClusterMerge;
import io.github.flinkdbscan.operator.internal.cluster.EngineOperator;
import io.github.flinkdbscan.operator.internal.cluster.WindowBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** One tile's clusters, without those that lie wholly in the outer halo and so belong to other tiles. */
final class LocalClusters {
    final TileEdges edges;
    private final int[] chunkStarts;
    private final byte[] marks;
    private final int[] labels;

    LocalClusters(String tile, EngineOperator.Clustered result) {
        marks = result.batch().marks();
        chunkStarts = result.batch().chunkStarts();
        Points points = result.batch().points();
        Clustering clustering = result.clustering();
        BitSet keptClusters = new BitSet();
        int[] edgeCores = new int[marks.length];
        int edgeCount = 0;
        int owned = 0;
        int noise = 0;
        for (int point = 0; point < marks.length; point++) {
            Role role = clustering.role(point);
            if (role == Role.CORE && marks[point] != 0) {
                keptClusters.set(clustering.cluster(point));
            }
            if (role == Role.CORE && (marks[point] & WindowBatch.ON_EDGE) != 0) {
                edgeCores[edgeCount++] = point;
            }
            owned += owns(point) ? 1 : 0;
            noise += owns(point) && role == Role.NOISE ? 1 : 0;
        }
        int[] kept = new int[keptClusters.cardinality()];
        int[] renumbered = new int[clustering.clusterCount()];
        for (int i = 0, cluster = -1; i < kept.length; i++) {
            cluster = keptClusters.nextSetBit(cluster + 1);
            kept[i] = cluster;
            renumbered[cluster] = i;
        }
        labels = new int[marks.length];
        for (int point = 0; point < labels.length; point++) {
            labels[point] =
                    Labels.renumber(Labels.encode(clustering.cluster(point), clustering.role(point)), renumbered);
        }
        int[] edgeClusters = new int[edgeCount];
        Arrays.setAll(edgeClusters, i -> Labels.clusterOf(labels[edgeCores[i]]));
        int dimensions = points.space().dimensions();
        edges = new TileEdges(
                tile,
                false,
                rows(ClusterMerge.smallestCores(points, clustering), kept, kept.length, dimensions),
                rows(points.coordinates(), edgeCores, edgeCount, dimensions),
                edgeClusters,
                owned,
                noise,
                result.millis(),
                clustering.device());
    }

    boolean owns(int point) {
        return (marks[point] & WindowBatch.OWNED) != 0;
    }

    /** The labels of its own points, one at a time, from the start of a chunk. */
    IntSupplier ownLabelsFrom(int chunk) {
        int[] next = {chunkStarts[chunk]};
        return () -> {
            while (!owns(next[0])) {
                next[0]++;
            }
            return labels[next[0]++];
        };
    }

    /** How many of its own points lie in the chunks before this one. */
    long ownedBefore(int chunk) {
        return IntStream.range(0, chunk < chunkStarts.length ? chunkStarts[chunk] : labels.length)
                .filter(this::owns)
                .count();
    }

    private static double[] rows(double[] table, int[] wanted, int count, int width) {
        double[] rows = new double[count * width];
        for (int row = 0; row < count; row++) {
            System.arraycopy(table, wanted[row] * width, rows, row * width, width);
        }
        return rows;
    }
}
