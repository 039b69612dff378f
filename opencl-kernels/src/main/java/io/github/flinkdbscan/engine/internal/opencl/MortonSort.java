package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.BucketPlan;
import java.util.Arrays;
import org.jocl.Pointer;

/** Hosts {@code sphere.cl} and {@code morton_sort.cl}. */
final class MortonSort {
    /** A block brings at least this many points for each bucket, which bounds its atomics and its offsets. */
    static final int LEAST_BLOCK_PER_BUCKET = 8;

    /** Longer runs in each bucket save a CPU from sharing cache lines between its cores. */
    private static final int CPU_BLOCK_PER_BUCKET = 32;

    private static final int LEAST_BLOCK = 1024;

    private MortonSort() {}

    static void run(Scene scene, BucketPlan plan, Filter filter) {
        int count = scene.layout.count();
        int buckets = plan.buckets();
        int perBucket = scene.program.shape().groupSize() == 1 ? CPU_BLOCK_PER_BUCKET : LEAST_BLOCK_PER_BUCKET;
        int blockSize = Math.max(LEAST_BLOCK, buckets * perBucket);
        int blocks = (count - 1) / blockSize + 1;
        uploadPlan(scene, plan, filter);
        if (scene.layout.space().isGps()) {
            scene.runItems("project_onto_sphere", scene.packets());
        }
        scene.runGroups(
                "count_buckets",
                blocks,
                plan.depth,
                blockSize,
                Slot.SPLIT_VALUES,
                Slot.SPLITS,
                Slot.KEYS,
                Slot.BUCKET_SIZES,
                Slot.BLOCK_OFFSETS);
        scene.program.runGroups(
                "place_buckets", 1, buckets, scene.buffer(Slot.BUCKET_SIZES), scene.buffer(Slot.BUCKET_STARTS));
        scene.runGroups(
                "fill_buckets",
                blocks,
                buckets,
                blockSize,
                Slot.KEYS,
                Slot.BUCKET_STARTS,
                Slot.BLOCK_OFFSETS,
                Slot.STAGED);
        scene.runGroups(
                "sort_buckets",
                buckets,
                Slot.BUCKET_STARTS,
                Slot.BUCKET_SIZES,
                Slot.GRIDS,
                Slot.KEY_MASKS,
                Slot.STAGED,
                Slot.KEYS);
    }

    private static void uploadPlan(Scene scene, BucketPlan plan, Filter filter) {
        scene.queue.write(scene.buffer(Slot.SPLITS), plan.splits);
        scene.queue.write(scene.buffer(Slot.KEY_MASKS), plan.keyMasks);
        scene.queue.write(scene.buffer(Slot.BUCKET_SIZES), new int[plan.buckets()]);
        if (scene.layout.wideFilter()) {
            scene.queue.write(
                    scene.buffer(Slot.SPLIT_VALUES),
                    Pointer.to(plan.splitValues),
                    (long) plan.splitValues.length * Double.BYTES);
            scene.queue.write(
                    scene.buffer(Slot.GRIDS), Pointer.to(plan.grids), (long) plan.grids.length * Double.BYTES);
            return;
        }
        int[] splitValues = new int[plan.splitValues.length];
        Arrays.setAll(splitValues, node -> floatBits(filter.toCoord(plan.splitValues[node], plan.splits[2 * node])));
        int[] grids = new int[plan.grids.length];
        Arrays.setAll(
                grids,
                i -> floatBits(
                        i % 2 == 0
                                ? filter.toCoord(plan.grids[i], i / 2 % plan.dimensions)
                                : Math.min(plan.grids[i] / filter.scale, Float.MAX_VALUE)));
        scene.queue.write(scene.buffer(Slot.SPLIT_VALUES), splitValues);
        scene.queue.write(scene.buffer(Slot.GRIDS), grids);
    }

    private static int floatBits(double value) {
        return Float.floatToRawIntBits((float) value);
    }
}
