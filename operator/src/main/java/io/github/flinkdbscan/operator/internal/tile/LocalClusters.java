package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.pieces.ClusterMerge;
import io.github.flinkdbscan.operator.internal.cluster.EngineOperator;
import io.github.flinkdbscan.operator.internal.cluster.WindowBatch;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** One tile's clusters, without those that lie wholly in the outer halo and so belong to other tiles. */
final class LocalClusters {
    private static final int OWNED = 1;
    private static final int ON_EDGE = 2;

    final int[] chunkStarts;
    final int[] labels;
    final TileEdges edges;
    final BitSet owned = new BitSet();

    static <T> WindowBatch.Reader<T, TilePoint<T>> reader(RecordFields<T> fields) {
        return new WindowBatch.Reader<>(
                fields,
                point -> point.measured(fields),
                TilePoint::weight,
                TilePoint::record,
                point -> (point.record() == null ? 0 : OWNED) | (point.edge() ? ON_EDGE : 0));
    }

    LocalClusters(String tile, EngineOperator.Clustered result) {

        BitSet onEdge = new BitSet();
        byte[] marks = result.batch().marks();
        for (int point = 0; point < marks.length; point++) {
            owned.set(point, (marks[point] & OWNED) != 0);
            onEdge.set(point, (marks[point] & ON_EDGE) != 0);
        }
        chunkStarts = result.batch().chunkStarts();
        Points points = result.batch().points();
        Clustering clustering = result.clustering();

        int[] kept = IntStream.concat(owned.stream(), onEdge.stream())
                .filter(point -> clustering.role(point) == Role.CORE)
                .map(clustering::cluster)
                .collect(BitSet::new, BitSet::set, BitSet::or)
                .stream()
                .toArray();
        int[] renumbered = new int[clustering.clusterCount()];
        for (int i = 0; i < kept.length; i++) {
            renumbered[kept[i]] = i;
        }
        labels = new int[points.count()];
        Arrays.setAll(
                labels,
                point -> Labels.renumber(Labels.encode(clustering.cluster(point), clustering.role(point)), renumbered));

        int dimensions = points.space().dimensions();
        int[] edgeCores = onEdge.stream()
                .filter(point -> clustering.role(point) == Role.CORE)
                .toArray();
        edges = new TileEdges(
                tile,
                false,
                rows(ClusterMerge.smallestCores(points, clustering), kept, dimensions),
                rows(points.coordinates(), edgeCores, dimensions),
                Arrays.stream(edgeCores)
                        .map(point -> Labels.clusterOf(labels[point]))
                        .toArray(),
                owned.cardinality(),
                owned.stream()
                        .filter(point -> labels[point] == Clustering.NOISE)
                        .count(),
                result.millis(),
                clustering.device());
    }

    /** How many of its own points lie in the chunks before this one. */
    int ownedBefore(int chunk) {
        return owned.get(0, chunk < chunkStarts.length ? chunkStarts[chunk] : labels.length)
                .cardinality();
    }

    private static double[] rows(double[] table, int[] wanted, int width) {
        double[] rows = new double[wanted.length * width];
        Arrays.setAll(rows, i -> table[wanted[i / width] * width + i % width]);
        return rows;
    }
}
