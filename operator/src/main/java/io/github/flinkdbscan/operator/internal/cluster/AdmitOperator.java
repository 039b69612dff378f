package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import io.github.flinkdbscan.operator.internal.window.WindowedOperator;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decides once whether a record counts, before tiles copy it or a later position supersedes it. What passes here is
 * ahead of this stage's watermark, and so is late at no later stage.
 */
public final class AdmitOperator<T> extends WindowedOperator<T, T> {

    private static final long serialVersionUID = 1L;

    private static final Tiling.Tile ONLY_TILE = new Tiling.Tile(0, 0);

    private final Settings<T> settings;
    private final TypeInformation<T> type;
    private final Fence fence;
    private transient Admission<T> admission;

    private transient RejectionOutput<T> rejections;
    private transient TypeSerializer<T> serializer;
    private transient ValueStateDescriptor<Tuple2<Long, T>> latest;
    private transient Counter superseded;
    private transient HeldIds held;
    private transient @Nullable Tiling tiling;

    /** For an id that overfilled a tile in one slide of a sliding window: the start of that slide, and its record. */
    private transient ValueStateDescriptor<Tuple2<Long, T>> overflow;

    public AdmitOperator(Settings<T> settings, Fence fence, TypeInformation<T> type) {
        super(settings);
        this.settings = settings;
        this.type = type;
        this.fence = fence;
    }

    /** By id where ids must meet; otherwise anything that spreads the load. */
    public static <T> String shuffleKey(Settings<T> settings, T record) {
        RecordFields<T> fields = settings.fields();
        if (settings.spec().latestPerId()) {
            String key = fields.keyOf(record);
            return key.length() + "/" + key + fields.idOf(record);
        }
        return Integer.toHexString(Arrays.hashCode(fields.coordinates().apply(record)));
    }

    @Override
    public void open() throws Exception {
        super.open();
        rejections = new RejectionOutput<>(settings, type, output, getMetricGroup());
        admission = new Admission<>(settings.fields(), fence, rejections, totals, getMetricGroup());
        serializer = serializerOf(type);
        latest = new ValueStateDescriptor<>("latest", Types.<Tuple2<Long, T>>TUPLE(Types.LONG, type));
        superseded = getMetricGroup().addGroup("dbscan").counter("superseded");
        overflow = new ValueStateDescriptor<>("overflow", Types.<Tuple2<Long, T>>TUPLE(Types.LONG, type));
        held = new HeldIds(settings.spec().maxPoints());
        if (settings.spec().isTiled()) {
            tiling = hasFormerTiles() ? Tiling.of(settings.spec()).former() : Tiling.of(settings.spec());
        }
        if (settings.spec().latestPerId()) {
            countRestoredIds();
        }
    }

    /** Only the ids of a window's last slide count towards the limit: if they pass it, every window with that slide is refused. */
    private void countRestoredIds() throws Exception {
        latestIn(0);
        try (Stream<Tuple2<String, Long>> stored =
                this.<String>getKeyedStateBackend().getKeysAndNamespaces(latest.getName())) {
            if (!windows.isSliding() && tiling == null) {
                stored.forEach(id -> held.move(keyIn(id.f0), id.f1, null, ONLY_TILE));
                return;
            }
            for (Tuple2<String, Long> id : stored.toList()) {
                setCurrentKey(id.f0);
                Tuple2<Long, T> last = latestIn(id.f1).value();
                if (windows.startOf(last.f0) == id.f1) {
                    held.move(keyIn(id.f0), id.f1, null, tileOf(last.f1));
                }
            }
        }
    }

    private Tiling.Tile tileOf(T record) {
        return tiling == null
                ? ONLY_TILE
                : tiling.forKey(settings.spec(), settings.fields().keyOf(record))
                        .ownerOf(settings.fields().measured(record));
    }

    private static String keyIn(String shuffleKey) {
        int start = shuffleKey.indexOf('/') + 1;
        return shuffleKey.substring(start, start + Integer.parseInt(shuffleKey, 0, start - 1, 10));
    }

    /** Some of a full window's records have been rejected, so under a higher limit the rest would be clustered without them. */
    @Override
    protected boolean isMidWindow() {
        return held.isAnyFull();
    }

    @Override
    protected void onRecord(StreamRecord<T> element) throws Exception {
        long window = windowOf(element);
        if (!admission.admits(element.getValue(), window, isClosed(window))) {
            return;
        }
        T record = settings.fields().trimmed(element.getValue());
        if (!settings.spec().latestPerId()) {
            emit(window, record);
            return;
        }
        ValueState<Tuple2<Long, T>> state = latestIn(window);
        Tuple2<Long, T> last = state.value();
        long time = element.getTimestamp();
        String key = settings.fields().keyOf(record);
        Tuple2<Long, T> rival = last != null && windows.startOf(last.f0) == window ? last : null;
        // With tiles the ids of a full window stay where they are, or its tile could fall below the limit again.
        if ((rival == null || tiling != null) && held.isFull(key, window)) {
            rejections.tooLarge(element.getValue(), window);
            return;
        }
        if (rival == null) {
            setTimer(window);
        } else {
            superseded.inc();
            totals.add(Total.SUPERSEDED, 1);
        }
        if (rival == null
                || time > rival.f0
                || (time == rival.f0 && Arrays.compareUnsigned(bytesOf(record), bytesOf(rival.f1)) > 0)) {
            T kept = serializer.copy(record);
            state.update(Tuple2.of(time, kept));
            if ((rival == null || tiling != null)
                    && held.move(key, window, rival == null ? null : tileOf(rival.f1), tileOf(kept))
                    && carriesOverflow()) {
                overflowIn(window).update(Tuple2.of(window, kept));
            }
        }
    }

    @Override
    protected void onWindowEnd(String key, long window) throws Exception {
        ValueState<Tuple2<Long, T>> state = latestIn(window);
        Tuple2<Long, T> last = state.value();
        state.clear();
        long first = windows.startOf(last.f0);
        if (first == window) {
            held.remove(keyIn(key), window);
        }
        // An id's position stands in each window that holds it, until a later one comes. See Overlap.RESENT.
        output.collect(new StreamRecord<>(last.f1, first == window ? windows.lastMillisecond(window) : window));
        long next = windows.end(window);
        if (windows.isInNext(first, window) && latestIn(next).value() == null) {
            latestIn(next).update(last);

            setTimer(next);
        }
        if (carriesOverflow()) {
            repeatOverflow(window);
        }
    }

    private boolean carriesOverflow() {
        return tiling != null && windows.isSliding();
    }

    /**
     * The later windows that hold a full slide lack the records that it turned away, and its ids may have left the tile since.
     * So each of them is sent enough copies of one position to be refused too. The id has a timer for each already.
     */
    private void repeatOverflow(long window) throws Exception {
        Tuple2<Long, T> full = overflowIn(window).value();
        if (full == null) {
            return;
        }
        overflowIn(window).clear();
        for (long copies = full.f0 == window ? 0 : settings.spec().maxPoints() + 1L; copies > 0; copies--) {
            output.collect(new StreamRecord<>(full.f1, window));
        }
        long next = windows.end(window);
        if (windows.isInNext(full.f0, window) && overflowIn(next).value() == null) {
            overflowIn(next).update(full);
        }
    }

    private ValueState<Tuple2<Long, T>> overflowIn(long window) throws Exception {
        return getPartitionedState(window, LongSerializer.INSTANCE, overflow);
    }

    private ValueState<Tuple2<Long, T>> latestIn(long window) throws Exception {
        return getPartitionedState(window, LongSerializer.INSTANCE, latest);
    }

    private byte[] bytesOf(T record) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(64);
        serializer.serialize(record, out);
        return out.getCopyOfBuffer();
    }
}
