package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.Places;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The shape of the tree and the size of every buffer, for a batch of up to {@code count} points. */
record BatchLayout(Space space, int count, boolean weighted, boolean wideFilter) {
    int leaves() {
        return (count - 1) / Scene.FANOUT + 1;
    }

    /** Where each level's nodes start, and last their total. Levels are padded to whole groups of siblings. */
    int[] levelStarts() {
        IntStream.Builder starts = IntStream.builder().add(0);
        int total = 0;
        int groups = leaves();
        do {
            groups = (groups - 1) / Scene.FANOUT + 1;
            total += groups * Scene.FANOUT;
            starts.add(total);
        } while (groups > 1);
        return starts.build().toArray();
    }

    /** Never falls as the count rises, so buffers made for one count serve every smaller one. */
    long bytes(Slot slot) {
        long dimensions = Places.dimensions(space);
        long coord = wideFilter ? Double.BYTES : Float.BYTES;
        long padded = (long) leaves() * Scene.FANOUT;
        long buckets = BucketPlan.bucketsFor(count);
        int[] starts = levelStarts();
        long nodes = starts[starts.length - 1];
        long bytes = switch (slot) {
            case FRAME, STATUS -> Scene.FRAME_BYTES;
            case INPUT -> padded * space.dimensions() * Double.BYTES;
            case VECTORS -> space.isGps() ? padded * dimensions * Double.BYTES : 0;
            case WEIGHTS -> weighted ? padded * Integer.BYTES : 0;
            case SPLIT_VALUES, SPLITS, BUCKET_SIZES, BUCKET_STARTS -> buckets * Long.BYTES;
            case GRIDS, KEY_MASKS -> buckets * dimensions * 2 * coord;
            case BLOCK_OFFSETS -> (padded / MortonSort.LEAST_BLOCK_PER_BUCKET + buckets) * Integer.BYTES;
            case KEYS, MATES -> padded * Short.BYTES;
            case STAGED -> padded * (dimensions + 1) * coord;
            case COORDS -> padded * dimensions * coord;
            case INDEXES, PARENTS, SMALLEST, CLUSTERS, LABELS -> padded * Integer.BYTES;
            case BOXES -> nodes * dimensions * 2 * coord;
            case NODE_WEIGHTS, NODE_LABELS -> nodes * Integer.BYTES;
            case CORES -> (long) leaves() * Integer.BYTES;
        };
        return Math.max(bytes, Long.BYTES);
    }

    long totalBytes() {
        return Arrays.stream(Slot.values()).mapToLong(this::bytes).sum();
    }

    boolean fits(long memory, long maxAllocation) {
        return totalBytes() <= memory && Arrays.stream(Slot.values()).allMatch(slot -> bytes(slot) <= maxAllocation);
    }

    BatchLayout withCount(int points) {
        return new BatchLayout(space, points, weighted, wideFilter);
    }
}
