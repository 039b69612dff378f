package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.settings.StoredOptions;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.jspecify.annotations.Nullable;

/**
 * What a stage remembers of the run that stored its state, and the checks on a restore. A watermark belongs to a subtask, and
 * rescaling moves key groups between subtasks. So each group keeps its own {@link RestorePoint}, under a key that is known to
 * fall in it.
 */
final class KeyGroupMemory {
    /** State before format 3 does not say, so whoever restores it may. */
    private static final ConfigOption<Boolean> STATE_LACKS_SUMMARIES = ConfigOptions.key(
                    "dbscan.saved-state-lacks-summaries")
            .booleanType()
            .defaultValue(false);

    private final boolean olderStateLacksSummaries;

    private final KeyedStateBackend<String> backend;
    private final ClusterSpec spec;
    private final TaskInfo task;
    private final boolean summarised;
    private final ValueState<RestorePoint> restorePoint;
    private final ValueState<Boolean> drained;

    /** The options that may change between windows, and whether summaries followed. State before format 3 lacks it. */
    private final ValueState<Tuple2<String, Boolean>> lastRun;

    private final Map<Integer, String> keyByGroup = new HashMap<>();
    private final Map<Integer, Long> closedByGroup = new HashMap<>();

    /** The highest watermark of the restored groups. */
    long closedTo = Long.MIN_VALUE;

    boolean wasMidWindow;
    boolean wasUnaligned;
    boolean hasFormerTiles;
    boolean summariesAreNew;

    /** The options that the stored run had, if this one has others. */
    @Nullable
    String formerOptions;

    /** Fails the job for good if it can't carry on from the restored state. */
    KeyGroupMemory(
            KeyedStateBackend<String> backend, TaskInfo task, ClusterSpec spec, boolean summarised, ReadableConfig job)
            throws Exception {
        olderStateLacksSummaries = job.get(STATE_LACKS_SUMMARIES);
        this.backend = backend;
        this.task = task;
        this.spec = spec;
        this.summarised = summarised;
        restorePoint = state(backend, "restore-point", Types.POJO(RestorePoint.class));
        drained = state(backend, "drained", Types.BOOLEAN);
        lastRun = state(backend, "last-run", Types.<Tuple2<String, Boolean>>TUPLE(Types.STRING, Types.BOOLEAN));
        KeyGroupRange range = KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                task.getMaxNumberOfParallelSubtasks(),
                task.getNumberOfParallelSubtasks(),
                task.getIndexOfThisSubtask());
        for (int i = 0; keyByGroup.size() < range.getNumberOfKeyGroups(); i++) {
            String key = String.valueOf(i);
            if (range.contains(groupOf(key)) && keyByGroup.putIfAbsent(groupOf(key), key) == null) {
                restoreGroup(key);
            }
        }
    }

    private static <V> ValueState<V> state(KeyedStateBackend<String> backend, String name, TypeInformation<V> type)
            throws Exception {
        return backend.getPartitionedState(
                VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, new ValueStateDescriptor<>(name, type));
    }

    private void restoreGroup(String key) throws IOException {
        backend.setCurrentKey(key);
        RestorePoint saved = restorePoint.value();
        if (saved == null) {
            return;
        }
        String conflict = drained.value() != null ? RestorePoint.DRAINED : saved.conflictWith(spec);
        conflict = conflict != null ? conflict : saved.conflictWith(task.getNumberOfParallelSubtasks());
        if (conflict != null) {
            throw refusal(conflict);
        }
        hasFormerTiles = !saved.layout().equals(StoredOptions.fixed(spec));
        closedByGroup.put(groupOf(key), saved.watermark());
        closedTo = Math.max(closedTo, saved.watermark());
        wasMidWindow |= saved.pendingRule() != null;
        wasUnaligned |= saved.unalignedAt() > 0;
        Tuple2<String, Boolean> last = lastRun.value();
        summariesAreNew |= summarised && (last == null ? olderStateLacksSummaries : !last.f1);
        if (last != null) {
            formerOptions = last.f0.equals(StoredOptions.perWindow(spec)) ? formerOptions : last.f0;
        }
    }

    static SuppressRestartsException refusal(String message) {
        return new SuppressRestartsException(new IllegalStateException(message));
    }

    /** Whether an earlier run had closed the current key's window. */
    boolean wasClosed(long lastMillisecond) {
        // Format 1 has no mark of a drain, and the last checkpoint of a bounded job has none. Only a record shows it.
        if (closedTo == Long.MAX_VALUE) {
            throw refusal(RestorePoint.DRAINED);
        }
        return lastMillisecond <= closedTo
                && lastMillisecond <= closedByGroup.getOrDefault(groupOf(backend.getCurrentKey()), Long.MIN_VALUE);
    }

    void save(CheckpointOptions options, long watermark, boolean midWindow) throws IOException {
        boolean unaligned =
                options.needsChannelState() || options.getAlignment() == CheckpointOptions.AlignmentType.FORCED_ALIGNED;
        String perWindow = StoredOptions.perWindow(spec);
        // A window that an earlier run left half emitted stays so until the watermark is back.
        String pendingRule = midWindow || (wasMidWindow && watermark < closedTo) ? perWindow : null;
        String layout = hasFormerTiles ? StoredOptions.fixedInFormat1(spec) : StoredOptions.fixed(spec);
        for (Map.Entry<Integer, String> group : keyByGroup.entrySet()) {
            backend.setCurrentKey(group.getValue());
            if (options.getCheckpointType() instanceof SavepointType savepoint && savepoint.shouldDrain()) {
                drained.update(true);
            }
            long closed = Math.max(watermark, closedByGroup.getOrDefault(group.getKey(), Long.MIN_VALUE));
            restorePoint.update(new RestorePoint(
                    RestorePoint.FORMAT,
                    layout,
                    pendingRule,
                    closed,
                    unaligned ? task.getNumberOfParallelSubtasks() : 0));
            lastRun.update(Tuple2.of(perWindow, summarised));
        }
    }

    private int groupOf(String key) {
        return KeyGroupRangeAssignment.assignToKeyGroup(key, task.getMaxNumberOfParallelSubtasks());
    }
}
