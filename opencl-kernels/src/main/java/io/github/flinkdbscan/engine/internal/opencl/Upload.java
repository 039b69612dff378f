package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.BucketPlan;
import io.github.flinkdbscan.engine.internal.parallel.Meanwhile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Sends a batch to the device. The points go first, and the host plans the buckets while they are on their way. */
final class Upload {
    private Upload() {}

    static void run(DeviceBatch onDevice, Batch batch, Object lock) {
        BatchLayout layout = onDevice.layout;
        Supplier<BucketPlan> planning = Meanwhile.start(layout.count(), () -> new BucketPlan(batch, layout.buckets()));
        onDevice.transfers.expect(layout.uploadedBytes());
        synchronized (lock) {
            sendPoints(onDevice, batch);
        }
        send(onDevice, Slot.FRAME, frame -> onDevice.writeFrame(frame, batch.widest()));
        send(onDevice, Slot.STATUS, zeros -> {});
        send(onDevice, Slot.BUCKET_SIZES, zeros -> {});
        if (batch.axes().keyed()) {
            send(onDevice, Slot.RULES, table -> batch.rules().forEach(rule -> onDevice.writeRule(table, rule)));
        }
        BucketPlan plan = planning.get();
        send(onDevice, Slot.SPLITS, splits -> writeSplits(splits, plan, onDevice.filter, layout.wideFilter()));
    }

    /** Fills a small buffer, which starts as zeros. */
    private static void send(DeviceBatch onDevice, Slot slot, Consumer<ByteBuffer> fill) {
        byte[] bytes = new byte[Math.toIntExact(onDevice.layout.bytes(slot))];
        fill.accept(ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()));
        onDevice.transfers.write(onDevice.buffer(slot), bytes);
    }

    /** The last leaf is filled up with points at zero. */
    private static void sendPoints(DeviceBatch onDevice, Batch batch) {
        double[] coordinates = batch.coordinates();
        onDevice.transfers.write(onDevice.buffer(Slot.INPUT), onDevice.layout.bytes(Slot.INPUT), (block, firstByte) -> {
            DoubleBuffer values = block.asDoubleBuffer();
            int first = (int) Math.min(coordinates.length, firstByte / Double.BYTES);
            values.put(coordinates, first, Math.min(values.capacity(), coordinates.length - first));
            values.put(new double[values.remaining()]);
        });
        int[] weights = batch.weights();
        if (weights != null) {
            onDevice.transfers.write(
                    onDevice.buffer(Slot.WEIGHTS),
                    (long) weights.length * Integer.BYTES,
                    (block, firstByte) -> block.asIntBuffer()
                            .put(weights, (int) (firstByte / Integer.BYTES), block.capacity() / Integer.BYTES));
        }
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
