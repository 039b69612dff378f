package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The shape of the tree and the size of every buffer, for a batch of up to {@code count} points. */
record BatchLayout(Axes axes, int count, boolean weighted, boolean wideFilter) {
    /** With half as many, a GPU would wait for the host to plan a million points. */
    private static final int POINTS_PER_BUCKET = 4096;

    static BatchLayout of(Batch batch, boolean wideFilter) {
        return new BatchLayout(batch.axes(), batch.count(), batch.weights() != null, wideFilter);
    }

    /** Even a small batch has a few, which lets the short self-test try them. */
    int buckets() {
        return Math.max(BucketPlan.bucketsFor(count, POINTS_PER_BUCKET), count < 256 ? 1 : 4);
    }

    int padded() {
        return leaves() * DeviceBatch.FANOUT;
    }

    int leaves() {
        return (count - 1) / DeviceBatch.FANOUT + 1;
    }

    /** Where each level's nodes start, and last their total. Levels are padded to whole groups of siblings. */
    int[] levelStarts() {
        IntStream.Builder starts = IntStream.builder().add(0);
        int total = 0;
        int groups = leaves();
        do {
            groups = (groups - 1) / DeviceBatch.FANOUT + 1;
            total += groups * DeviceBatch.FANOUT;
            starts.add(total);
        } while (groups > 1);
        return starts.build().toArray();
    }

    /** Never falls as the count rises, so buffers made for one count serve every smaller one. */
    long bytes(Slot slot) {
        long dimensions = axes.places();
        long coord = wideFilter ? Double.BYTES : Float.BYTES;
        long padded = padded();
        long buckets = buckets();
        int[] starts = levelStarts();
        long nodes = starts[starts.length - 1];
        long position = dimensions - axes.space().conditions().size();
        long tiltedBoxesAndGrains = nodes * (position * (position + 2) * coord + 3 * Integer.BYTES);
        long bytes = switch (slot) {
            case FRAME, STATUS -> DeviceBatch.FRAME_BYTES;
            case INPUT -> padded * axes.inputs() * Double.BYTES;
            case WEIGHTS -> weighted ? padded * Integer.BYTES : 0;
            case RULES -> axes.keyed() ? Batch.MOST_JOINED * DeviceBatch.RULE_BYTES : 0;
            case SPLITS -> buckets * (2 * coord + Long.BYTES);
            case BUCKET_SIZES, BUCKET_STARTS -> buckets * Integer.BYTES;
            case BLOCK_OFFSETS -> (padded / Buckets.LEAST_BLOCK_PER_BUCKET + buckets) * Integer.BYTES;
            case KEYS -> padded * Short.BYTES;
            // The numbering needs three columns of the one and two of the other.
            case STAGED ->
                Math.max(
                        padded * Math.max((dimensions + 1) * coord, 3 * Integer.BYTES),
                        padded * 2 * Integer.BYTES + tiltedBoxesAndGrains);
            case COORDS -> padded * Math.max(dimensions * coord, 2 * Integer.BYTES);
            case INDEXES -> padded * Integer.BYTES;
            case BOXES -> nodes * dimensions * 2 * coord;
            case NODE_WEIGHTS, NODE_LABELS -> nodes * Integer.BYTES;

            case CORES -> (long) leaves() * Integer.BYTES;
        };
        return Math.max(bytes, Long.BYTES);
    }

    long totalBytes() {
        return Arrays.stream(Slot.values()).mapToLong(this::bytes).sum();
    }

    /** The bytes of the buffers that the host fills. */
    long uploadedBytes() {
        return Stream.of(Slot.FRAME, Slot.STATUS, Slot.INPUT, Slot.WEIGHTS, Slot.RULES, Slot.SPLITS, Slot.BUCKET_SIZES)
                .mapToLong(this::bytes)
                .sum();
    }

    boolean fits(long memory, long maxAllocation) {
        return totalBytes() <= memory && Arrays.stream(Slot.values()).allMatch(slot -> bytes(slot) <= maxAllocation);
    }

    /** The most points of a batch like this one that fit. */
    int capacity(long memory, long maxAllocation) {
        int low = 0;
        for (int high = Points.MAX_COUNT; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (withCount(middle).fits(memory, maxAllocation)) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    boolean covers(BatchLayout other) {
        return Arrays.stream(Slot.values()).allMatch(slot -> other.bytes(slot) <= bytes(slot));
    }

    BatchLayout withCount(int points) {
        return new BatchLayout(axes, points, weighted, wideFilter);
    }
}
