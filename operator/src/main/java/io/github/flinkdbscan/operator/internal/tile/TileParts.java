package io.github.flinkdbscan.operator.internal.tile;

/**
 * A busy tile goes on from its clustering in parts, each under a key of its own. Most of the work for a record is in decoding
 * and writing it, and that is then spread evenly however the points lie. The keys are part of the state format.
 */
final class TileParts {
    private static final int POINTS_IN_PART = 1024;
    private static final int MOST_PARTS = 1024;

    private TileParts() {}

    /** Each part is sent a number for every cluster of the tile, so a tile of many small clusters has fewer. */
    static int count(TileEdges tile) {
        long affordable = 8 * tile.points() / Math.max(1, tile.smallestCores().length);
        return (int) Math.max(1, Math.min(MOST_PARTS, Math.min(affordable, tile.points() / POINTS_IN_PART)));
    }

    /** The first part has the tile's own key, under which earlier formats held all of it. */
    static String keyOf(String tile, int part) {
        return part == 0 ? tile : part + "+" + tile;
    }
}
