package io.github.flinkdbscan.operator.internal.block;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * Tells whether two serializers write the same bytes. Their {@code equals} does not: Flink's for a POJO ignores the names of
 * the fields, and that for an enum the order of the constants. Their snapshots have both.
 */
final class Encodings {
    private static final int REMEMBERED = 16;

    /** Of Java's own classes, and weak, so that a thread that outlives the job does not hold on to the job's classes. */
    private static final ThreadLocal<Deque<Map.Entry<WeakReference<Object>, byte[]>>> SNAPSHOTS = new ThreadLocal<>();

    private Encodings() {}

    @SuppressWarnings("ReferenceEquality")
    static boolean areSame(TypeSerializer<?> one, TypeSerializer<?> other) throws IOException {
        return one == other || (one.equals(other) && Arrays.equals(snapshotOf(one), snapshotOf(other)));
    }

    private static byte[] snapshotOf(TypeSerializer<?> serializer) throws IOException {
        if (SNAPSHOTS.get() == null) {
            SNAPSHOTS.set(new ArrayDeque<>());
        }
        Deque<Map.Entry<WeakReference<Object>, byte[]>> known = SNAPSHOTS.get();
        for (Map.Entry<WeakReference<Object>, byte[]> entry : known) {
            if (entry.getKey().refersTo(serializer)) {
                return entry.getValue();
            }
        }
        DataOutputSerializer out = new DataOutputSerializer(256);
        // A duplicate, since the serializer may be another thread's.
        TypeSerializerSnapshot.writeVersionedSnapshot(
                out, serializer.duplicate().snapshotConfiguration());
        known.push(Map.entry(new WeakReference<>(serializer), out.getCopyOfBuffer()));
        if (known.size() > REMEMBERED) {
            known.removeLast();
        }
        return known.element().getValue();
    }
}
