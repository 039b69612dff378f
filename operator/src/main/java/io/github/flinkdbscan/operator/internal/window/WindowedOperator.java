package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.StoredOptions;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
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
public abstract class WindowedOperator<I, O> extends AbstractStreamOperator<O>
        implements OneInputStreamOperator<I, O>, Triggerable<String, Long> {
    private static final long serialVersionUID = 1L;

    protected final Windows windows;
    private final ClusterSpec spec;

    private transient InternalTimerService<Long> timers;
    private transient ValueState<RestorePoint> restorePoint;
    private transient ValueState<Boolean> drained;
    protected transient SubtaskTotals totals;
    private transient long watermark;
    private transient long highestRestored;
    private transient boolean restoredMidWindow;
    private transient TimerTimeSlicer slicer;
    private transient boolean formerTiles;

    // A watermark belongs to a subtask, and rescaling moves key groups between subtasks. So each group keeps the
    // watermark that it had, under a key that is known to fall in it.
    private transient Map<Integer, String> keyByGroup;
    private transient Map<Integer, Long> restoredByGroup;

    protected WindowedOperator(Settings<?> settings) {
        spec = settings.spec();
        windows = spec.windows();
    }

    protected abstract void onRecord(StreamRecord<I> record) throws Exception;

    /** Called with the window's key current, once for each time that its timer was set. */
    protected abstract void onWindowEnd(String key, long window) throws Exception;

    /** Whether some window has been emitted in part. */
    protected boolean isMidWindow() {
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
        totals.save();
    }

    @Override
    public void open() throws Exception {
        super.open();
        Configuration job = getContainingTask().getJobConfiguration();
        FlinkVersions.check();
        slicer = new TimerTimeSlicer(
                getTimeServiceManager().orElseThrow(),
                getProcessingTimeService(),
                windows,
                time -> output.emitWatermark(new Watermark(time)),
                job.get(CheckpointingOptions.ENABLE_UNALIGNED)
                        && job.get(CheckpointingOptions.ENABLE_UNALIGNED_INTERRUPTIBLE_TIMERS));
        timers = getInternalTimerService("windows", LongSerializer.INSTANCE, this);
        restorePoint = getPartitionedState(new ValueStateDescriptor<>("restore-point", Types.POJO(RestorePoint.class)));
        drained = getPartitionedState(new ValueStateDescriptor<>("drained", Types.BOOLEAN));
        watermark = Long.MIN_VALUE;
        highestRestored = Long.MIN_VALUE;
        keyByGroup = new HashMap<>();
        restoredByGroup = new HashMap<>();
        KeyGroupRange range = KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                groups(), parallelism(), getRuntimeContext().getTaskInfo().getIndexOfThisSubtask());
        for (int i = 0; keyByGroup.size() < range.getNumberOfKeyGroups(); i++) {
            String key = String.valueOf(i);
            if (range.contains(groupOf(key)) && keyByGroup.putIfAbsent(groupOf(key), key) == null) {
                restoreGroup(key);
            }
        }
    }

    private void restoreGroup(String key) throws IOException {
        setCurrentKey(key);
        RestorePoint saved = restorePoint.value();
        if (saved != null) {
            String conflict = drained.value() != null ? RestorePoint.DRAINED : saved.conflictWith(spec);
            conflict = conflict != null ? conflict : saved.conflictWith(parallelism());
            if (conflict != null) {
                throw new SuppressRestartsException(new IllegalStateException(conflict));
            }
            formerTiles = !saved.layout().equals(StoredOptions.fixed(spec));
            restoredByGroup.put(groupOf(key), saved.watermark());
            highestRestored = Math.max(highestRestored, saved.watermark());
            restoredMidWindow |= saved.pendingRule() != null;
        }
    }

    @Override
    public final OperatorSnapshotFutures snapshotState(
            long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
            throws Exception {
        boolean unaligned =
                options.needsChannelState() || options.getAlignment() == CheckpointOptions.AlignmentType.FORCED_ALIGNED;
        // A window that an earlier run left half emitted stays so until the watermark is back.
        String pendingRule = isMidWindow() || (restoredMidWindow && watermark < highestRestored)
                ? StoredOptions.perWindow(spec)
                : null;
        String layout = formerTiles ? StoredOptions.fixedInFormat1(spec) : StoredOptions.fixed(spec);
        for (Map.Entry<Integer, String> group : keyByGroup.entrySet()) {
            setCurrentKey(group.getValue());
            if (options.getCheckpointType() instanceof SavepointType savepoint && savepoint.shouldDrain()) {
                drained.update(true);
            }
            long closed = Math.max(watermark, restoredByGroup.getOrDefault(group.getKey(), Long.MIN_VALUE));
            restorePoint.update(
                    new RestorePoint(RestorePoint.FORMAT, layout, pendingRule, closed, unaligned ? parallelism() : 0));
        }
        return super.snapshotState(checkpointId, timestamp, options, streams);
    }

    protected final long windowOf(StreamRecord<?> record) {
        if (!record.hasTimestamp() && !windows.isAll()) {
            throw new SuppressRestartsException(new IllegalStateException(
                    "a record has no timestamp; call assignTimestampsAndWatermarks(...) before clustering"));
        }
        return windows.startOf(record.getTimestamp());
    }

    /** Whether the current key's window has closed, in this run or an earlier one. */
    protected final boolean isClosed(long window) {
        // Format 1 has no mark of a drain, and the last checkpoint of a bounded job has none. Only a record shows it.
        if (highestRestored == Long.MAX_VALUE) {
            throw new SuppressRestartsException(new IllegalStateException(RestorePoint.DRAINED));
        }
        long last = windows.lastMillisecond(window);
        return last <= watermark
                || (last <= highestRestored
                        && last <= restoredByGroup.getOrDefault(groupOf((String) getCurrentKey()), Long.MIN_VALUE));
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
    public final void processElement(StreamRecord<I> record) throws Exception {
        onRecord(record);
        slicer.afterRecord();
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
        return formerTiles;
    }

    /** Never idle: the next stage must wait for this one's watermark, or it would close a window that is yet to come. */
    @Override
    public final void processWatermarkStatus(WatermarkStatus status) {}

    @Override
    public void finish() throws Exception {
        slicer.finish();
    }

    private int groupOf(String key) {
        return KeyGroupRangeAssignment.assignToKeyGroup(key, groups());
    }

    private int parallelism() {
        return getRuntimeContext().getTaskInfo().getNumberOfParallelSubtasks();
    }

    private int groups() {
        return getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks();
    }
}
