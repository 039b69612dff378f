package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;

/** Writes a batch into mapped device memory, on all cores, while one of them plans the buckets. */
final class Upload {
    /** In values. A Java buffer holds less than 2 GiB, so a large input is mapped in parts. */
    private static final int PART = 1 << 26;

    private static final int BLOCK = 8 * Blocks.SIZE;

    private Upload() {}

    static void run(DeviceBatch onDevice, Batch batch, Object turn) {
        BatchLayout layout = onDevice.layout;
        ForkJoinTask<BucketPlan> planning = ForkJoinTask.adapt(() -> new BucketPlan(batch, layout.buckets()));
        if (layout.count() > Blocks.SIZE) {
            planning = planning.fork();
        } else {
            planning.quietlyInvoke();
        }
        ByteBuffer frame = map(onDevice, Slot.FRAME);
        ByteBuffer status = map(onDevice, Slot.STATUS);
        ByteBuffer sizes = map(onDevice, Slot.BUCKET_SIZES);
        ByteBuffer splits = map(onDevice, Slot.SPLITS);
        ByteBuffer rules = batch.axes().keyed() ? map(onDevice, Slot.RULES) : null;
        int[] weights = batch.weights();
        IntBuffer weightsTo =
                weights == null ? null : map(onDevice, Slot.WEIGHTS).asIntBuffer();
        List<DoubleBuffer> parts = new ArrayList<>();
        long values = layout.bytes(Slot.INPUT) / Double.BYTES;
        for (long first = 0; first < values; first += PART) {
            int bytes = (int) Math.min(PART, values - first) * Double.BYTES;
            parts.add(onDevice.queue
                    .mapToWrite(onDevice.buffer(Slot.INPUT), first * Double.BYTES, bytes)
                    .asDoubleBuffer());
        }
        onDevice.queue.finish();

        double[] coordinates = batch.coordinates();
        synchronized (turn) {
            Blocks.forEach(
                    coordinates.length,
                    BLOCK,
                    (from, to) -> parts.get(from / PART).put(from % PART, coordinates, from, to - from));
        }
        for (int padding = coordinates.length; padding < values; padding++) {
            parts.get(padding / PART).put(padding % PART, 0);
        }
        if (weights != null && weightsTo != null) {
            Blocks.forEach(weights.length, BLOCK, (from, to) -> weightsTo.put(from, weights, from, to - from));
        }
        onDevice.writeFrame(frame, batch.widest());
        if (rules != null) {
            ByteBuffer table = rules.duplicate().order(ByteOrder.nativeOrder());
            batch.rules().forEach(rule -> onDevice.writeRule(table, rule));
        }
        status.put(0, new byte[status.capacity()]);
        sizes.put(0, new byte[sizes.capacity()]);
        writeSplits(
                splits.duplicate().order(ByteOrder.nativeOrder()),
                planning.join(),
                onDevice.filter,
                layout.wideFilter());
        onDevice.queue.unmapAll();
    }

    private static ByteBuffer map(DeviceBatch onDevice, Slot slot) {
        return onDevice.queue.mapToWrite(onDevice.buffer(slot), 0, Math.toIntExact(onDevice.layout.bytes(slot)));
    }

    /** As the {@code Split}s of {@code buckets.cl}, with their padding. */
    private static void writeSplits(ByteBuffer to, BucketPlan plan, Filter filter, boolean wide) {
        for (int node = 0; node < plan.buckets(); node++) {
            int axis = plan.splits[2 * node];
            int index = plan.splits[2 * node + 1];
            if (wide) {
                to.putDouble(plan.splitValues[node]).putInt(index).putInt(0);
            } else {
                int bits = Float.floatToRawIntBits((float) filter.toCoord(plan.splitValues[node], axis));
                to.putLong((long) (bits ^ (bits >> 31 & Integer.MAX_VALUE)) << 32 | index);
            }
            to.putInt(axis).putInt(0);
        }
    }
}
