package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.Optional;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;

/**
 * A keyed operator with a timer for each window. Unlike Flink's own window operator, it emits in short turns,
 * remembers across a restore which windows are closed, and refuses state that means something else.
 */
public abstract class WindowedOperator<O> extends AbstractStreamOperator<O>
        implements OneInputStreamOperator<Object, O>, Triggerable<String, Long> {
    private static final long serialVersionUID = 1L;

    protected final Windows windows;
    private final ClusterSpec spec;

    private transient InternalTimerService<Long> timers;
    private boolean summarised;
    private transient KeyGroupMemory memory;
    protected transient SubtaskTotals totals;
    private transient long watermark;

    private transient TimerTimeSlicer slicer;

    protected WindowedOperator(Settings<?> settings) {
        spec = settings.spec();
        windows = spec.windows();
    }

    /** Takes a single record or a {@link Block}. */
    protected abstract void onElement(StreamRecord<Object> element) throws Exception;

    /** Called with the window's key current, once for each time that its timer was set. */
    protected abstract void onWindowEnd(String key, long window) throws Exception;

    /** Emits whatever it has held back of the windows that this watermark closes. */
    protected void beforeWatermark(long time) {}

    /** Whether some window has been emitted in part. */
    protected boolean isMidWindow() {
        return false;
    }

    /** Tells a stage on the way to the assignments, while the job is being built, that summaries follow. */
    public final void summarise() {
        summarised = true;
    }

    protected final boolean isSummarised() {
        return summarised;
    }

    /** Whether all that it stores is of windows that an earlier stage has closed, and has begun to emit. */
    protected boolean storesOnlyClosedWindows() {
        return false;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        super.initializeState(context);
        totals = new SubtaskTotals(context, getRuntimeContext());
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        super.snapshotState(context);
        totals.save(context.getCheckpointId());
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
        super.notifyCheckpointComplete(checkpointId);
        totals.onCheckpointComplete(checkpointId);
    }

    @Override
    public void open() throws Exception {
        super.open();
        Configuration job = getContainingTask().getJobConfiguration();
        FlinkVersions.check();
        StreamingOnly.check(getTimeServiceManager().orElseThrow());
        slicer = new TimerTimeSlicer(
                getTimeServiceManager().orElseThrow(),
                getProcessingTimeService(),
                windows,
                time -> {
                    beforeWatermark(time);
                    output.emitWatermark(new Watermark(time));
                },
                job.get(CheckpointingOptions.ENABLE_UNALIGNED)
                        && job.get(CheckpointingOptions.ENABLE_UNALIGNED_INTERRUPTIBLE_TIMERS));
        timers = getInternalTimerService("windows", LongSerializer.INSTANCE, this);
        watermark = Long.MIN_VALUE;
        memory = new KeyGroupMemory(getKeyedStateBackend(), getRuntimeContext().getTaskInfo(), spec, summarised, job);
        if (memory.summariesAreNew && spec.isTiled() && mayHaveEmittedPartOfAWindow()) {
            throw KeyGroupMemory.refusal(
                    "the saved state has no summaries, and was taken while a window may have been half emitted, whose summaries would lack points;"
                            + " resume without summaries or tracks, stop with a savepoint between two windows, and add them then");
        }
    }

    /** A tiled window is emitted tile by tile, through several stages, and some of it may be in flight between them. */
    private boolean mayHaveEmittedPartOfAWindow() throws Exception {
        boolean[] unfinished = {memory.wasMidWindow || memory.wasUnaligned};
        timers.forEachEventTimeTimer(
                (window, time) -> unfinished[0] |= storesOnlyClosedWindows() || time <= memory.closedTo);
        return unfinished[0];
    }

    /** The options that may change between windows, as the restored state had them, if this run has others. */
    protected final Optional<String> formerOptions() {
        return Optional.ofNullable(memory.formerOptions);
    }

    @Override
    public final OperatorSnapshotFutures snapshotState(
            long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
            throws Exception {
        memory.save(options, watermark, isMidWindow());
        return super.snapshotState(checkpointId, timestamp, options, streams);
    }

    protected final long windowOf(StreamRecord<?> record) {
        // A source that knows no times stamps its records with the least long.
        if (!windows.isAll() && (!record.hasTimestamp() || record.getTimestamp() == Long.MIN_VALUE)) {
            throw KeyGroupMemory.refusal(
                    "a record has no timestamp; assign timestamps before clustering, as with assignTimestampsAndWatermarks(strategy.withTimestampAssigner(...))");
        }
        return windows.startOf(record.getTimestamp());
    }

    /** Whether the current key's window has closed, in this run or an earlier one. */
    protected final boolean isClosed(long window) {
        long last = windows.lastMillisecond(window);
        return memory.wasClosed(last) || last <= watermark;
    }

    protected final void setTimer(long window) {
        timers.registerEventTimeTimer(window, windows.lastMillisecond(window));
    }

    protected final void emit(long window, O value) {
        output.collect(new StreamRecord<>(value, windows.lastMillisecond(window)));
    }

    protected final <X> void emit(long window, OutputTag<X> tag, X value) {
        output.collect(tag, new StreamRecord<>(value, windows.lastMillisecond(window)));
    }

    /** The bytes that a stage may keep on the heap, ahead of its state. Thousands of keys or tiles may share them. */
    protected final long cacheBudget() {
        return Math.max(4 << 20, Math.min(256 << 20, heapOfSlot() / 32));
    }

    protected final long heapOfSlot() {
        return Runtime.getRuntime().maxMemory()
                / getRuntimeContext()
                        .getTaskManagerRuntimeInfo()
                        .getConfiguration()
                        .get(TaskManagerOptions.NUM_TASK_SLOTS);
    }

    protected final <X> TypeSerializer<X> serializerOf(TypeInformation<X> type) {
        return type.createSerializer(getExecutionConfig().getSerializerConfig());
    }

    @Override
    public final void onEventTime(InternalTimer<String, Long> timer) throws Exception {
        onWindowEnd(timer.getKey(), timer.getNamespace());
    }

    @Override
    public final void onProcessingTime(InternalTimer<String, Long> timer) {
        throw new IllegalStateException("no processing-time timer was set");
    }

    @Override
    public final void processElement(StreamRecord<Object> element) throws Exception {
        onElement(element);
        slicer.afterPoints(
                element.getValue() instanceof Block<?> block ? block.chunk().rows() : 1);
    }

    @Override
    public final void processWatermark(Watermark mark) throws Exception {
        watermark = Math.max(watermark, mark.getTimestamp());
        slicer.onWatermark(watermark);
    }

    /** Whether a timer that has more to do should set itself again, and return. */
    protected final boolean isTurnOver() {
        return slicer.isOver();
    }

    /** Whether the state goes back to a job with the tiles of format 1. */
    protected final boolean hasFormerTiles() {
        return memory.hasFormerTiles;
    }

    /** Never idle: the next stage must wait for this one's watermark, or it would close a window that is yet to come. */
    @Override
    public final void processWatermarkStatus(WatermarkStatus status) {}

    @Override
    public void finish() throws Exception {
        slicer.finish();
    }
}
