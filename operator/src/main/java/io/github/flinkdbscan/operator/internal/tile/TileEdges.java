package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.block.Parcels;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.util.OutputTag;

/**
 * All that the merge sees of one tile.
 *
 * @param refused whether the tile was over the limit; it then has no clusters
 * @param smallestCores the smallest core point of each local cluster
 * @param edgeCores the positions of its core points that are on an edge
 * @param edgeClusters the local cluster of each of those
 * @param points how many points the tile owns
 * @param noise how many of those are noise
 */
@SuppressWarnings("ArrayRecordComponent")
public record TileEdges(
        String tile,
        boolean refused,
        double[] smallestCores,
        double[] edgeCores,
        int[] edgeClusters,
        long points,
        long noise,
        double millis,
        String device) {
    static final TypeInformation<TileEdges> TYPE = Types.POJO(TileEdges.class);
    static final OutputTag<Object> TAG = new OutputTag<>("tile-edges", Parcels.of(TYPE));

    private static final long REPEATS = -1;

    static TileEdges ofRefused(String tile) {
        return new TileEdges(tile, true, new double[0], new double[0], new int[0], 0, 0, 0, "");
    }

    /** Checkpoints hold these records in flight, so they can't gain a field. This count comes as a second record of the tile. */
    static TileEdges ofRepeats(String tile, long pointsEmittedBefore) {
        return new TileEdges(
                tile, false, new double[0], new double[0], new int[0], pointsEmittedBefore, REPEATS, 0, "");
    }

    boolean countsRepeats() {
        return noise == REPEATS;
    }
}
