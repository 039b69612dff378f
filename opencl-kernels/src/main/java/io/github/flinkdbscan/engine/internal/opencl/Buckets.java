package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Linking;

/** Hosts {@code buckets.cl} and {@code kd_order.cl}. */
final class Buckets {
    /** A block brings at least this many points for each bucket, which bounds its atomics and its offsets. */
    static final int LEAST_BLOCK_PER_BUCKET = 8;

    /** Longer runs in each bucket save a CPU from sharing cache lines between its cores. */
    private static final int CPU_BLOCK_PER_BUCKET = 64;

    private static final int LEAST_BLOCK = 1024;

    private Buckets() {}

    static void sort(DeviceBatch onDevice, Linking linking) {
        int buckets = onDevice.layout.buckets();
        int perBucket = onDevice.program.shape().groupSize() == 1 ? CPU_BLOCK_PER_BUCKET : LEAST_BLOCK_PER_BUCKET;
        int blockSize = Math.max(LEAST_BLOCK, buckets * perBucket);
        int blocks = (onDevice.layout.count() - 1) / blockSize + 1;
        int depth = Integer.numberOfTrailingZeros(buckets);
        onDevice.runGroups(
                "count_buckets",
                blocks,
                depth,
                blockSize,
                Slot.SPLITS,
                Slot.KEYS,
                Slot.BUCKET_SIZES,
                Slot.BLOCK_OFFSETS);
        onDevice.runGroups("place_buckets", 1, buckets, Slot.BUCKET_SIZES, Slot.BUCKET_STARTS);
        onDevice.runGroups(
                "fill_buckets",
                blocks,
                buckets,
                blockSize,
                Slot.KEYS,
                Slot.BUCKET_STARTS,
                Slot.BLOCK_OFFSETS,
                Slot.STAGED);
        onDevice.runGroups(
                "order_buckets",
                buckets,
                linking == Linking.FACING,
                Slot.BUCKET_STARTS,
                Slot.BUCKET_SIZES,
                Slot.STAGED,
                Slot.KEYS);
    }
}
