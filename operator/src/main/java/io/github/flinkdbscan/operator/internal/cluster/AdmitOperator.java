package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.ChunkReader;
import io.github.flinkdbscan.operator.internal.block.Packer;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import io.github.flinkdbscan.operator.internal.window.WindowedOperator;
import java.io.IOException;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decides once whether a record counts, before tiles copy it or a later position supersedes it. What passes here is
 * ahead of this stage's watermark, and so is late at no later stage. It goes on in blocks, under the user's key.
 */
public final class AdmitOperator<T> extends WindowedOperator<Object> {
    private static final long serialVersionUID = 1L;

    private final Settings<T> settings;
    private final Parcels<T, T> input;
    private final Fence fence;
    private transient Admission<T> admission;
    private transient RejectionOutput<T> rejections;
    private transient TypeSerializer<T> serializer;
    private transient ChunkReader<T> reader;
    private transient PointTable<T> table;
    private transient Packer<T> packer;
    private transient Counter superseded;
    private transient LatestPositions<T> positions;
    private transient @Nullable LatestPerId<T> latest;

    public AdmitOperator(Settings<T> settings, Fence fence, TypeInformation<T> type) {
        super(settings);
        this.settings = settings;
        this.fence = fence;
        input = Parcels.of(type);
    }

    /** By id where ids must meet; otherwise anything that spreads the load. */
    public static <T> String shuffleKey(Settings<T> settings, T record) {
        RecordFields<T> fields = settings.fields();
        return settings.spec().latestPerId()
                ? LatestPerId.idOf(fields.keyOf(record), fields.idOf(record))
                : Integer.toHexString(Arrays.hashCode(fields.coordinates().apply(record)));
    }

    @Override
    public void open() throws Exception {
        super.open();
        TypeInformation<T> type = input.singles();
        rejections = new RejectionOutput<>(settings, type, output, getMetricGroup());
        Exclusions<T> exclusions = new Exclusions<>(settings.fields(), fence, totals, getRuntimeContext());
        admission = new Admission<>(settings.fields(), exclusions, rejections);
        serializer = serializerOf(type);
        reader = new ChunkReader<>();
        table = new PointTable<>(settings.fields());
        packer = new Packer<>(
                serializer, windows, settings.run(), (block, time) -> output.collect(new StreamRecord<>(block, time)));
        superseded = getMetricGroup().addGroup("dbscan").counter("superseded");
        positions = new LatestPositions<>(getKeyedStateBackend(), type, serializer, cacheBudget(), this::setTimer);
        if (settings.spec().latestPerId()) {
            Tiling tiling = settings.spec().isTiled() ? Tiling.of(settings.spec()) : null;
            latest = new LatestPerId<>(
                    settings,
                    tiling != null && hasFormerTiles() ? tiling.former() : tiling,
                    getKeyedStateBackend(),
                    type,
                    positions,
                    exclusions,
                    this::send);
        }
    }

    /** Some of a full window's records have been rejected, so under a higher limit the rest would be clustered without them. */
    @Override
    protected boolean isMidWindow() {
        return latest != null && latest.isAnyWindowFull();
    }

    @Override
    protected void onElement(StreamRecord<Object> element) throws Exception {
        long window = windowOf(element);
        boolean closed = isClosed(window);
        Block<T> block = input.asBlock(element.getValue());
        if (block == null) {
            admit(input.asSingle(element.getValue()), element.getTimestamp(), window, closed);
        } else if (latest == null && !closed && block.run() == settings.run()) {
            emit(window, block.acceptedFor(Stages.keyIn(block.key())));
        } else {
            LongBuffer times = latest == null ? null : LatestPerId.timesIn(block.chunk());
            for (T record : reader.records(block.asItCame())) {
                admit(record, times == null ? element.getTimestamp() : times.get(), window, closed);
            }
        }
    }

    private void admit(T record, long time, long window, boolean closed) throws Exception {
        if (!admission.admits(record, window, closed)) {
            return;
        }
        T trimmed = settings.fields().trimmed(record);
        if (latest == null) {
            send(trimmed, windows.lastMillisecond(window));
            return;
        }
        LatestPerId.Outcome outcome = latest.offer(serializer.copy(trimmed), time, window);
        if (outcome == LatestPerId.Outcome.TOO_LARGE) {
            rejections.tooLarge(record, window);
        } else if (outcome == LatestPerId.Outcome.ONE_SUPERSEDED) {
            superseded.inc();
            totals.add(Total.SUPERSEDED, 1);
        }
    }

    private void send(T record, long timestamp) throws IOException {
        Packer.Draft<T> draft = packer.draft(settings.fields().keyOf(record), timestamp);
        table.add(record, false, draft.chunk);
        packer.update(draft);
    }

    @Override
    protected void onWindowEnd(String key, long window) throws Exception {
        if (!positions.takeAll(key, window, this::isTurnOver, Objects.requireNonNull(latest)::close)) {
            setCurrentKey(key);
            setTimer(window);
        }
        positions.keepWithinBudget();
    }

    @Override
    protected void beforeWatermark(long time) {
        packer.flushBefore(time);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
        positions.writeAll();
        packer.flushAll();
        super.prepareSnapshotPreBarrier(checkpointId);
    }
}
