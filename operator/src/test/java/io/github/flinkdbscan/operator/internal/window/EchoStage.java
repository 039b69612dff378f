package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** A stage in Flink's test harness, which gathers texts such as "key/anything" and emits each window's as they came. */
final class EchoStage implements AutoCloseable {
    private static final int KEY_GROUPS = 8;

    /** By the call to prepare each, how many chunks it had, how many records, and whether it was within the limit. */
    final List<String> windows = new ArrayList<>();

    final KeyedOneInputStreamOperatorTestHarness<String, Object, String> harness;

    private long checkpoints;

    EchoStage(ClusterSpec spec, OperatorSubtaskState from) throws Exception {
        this(spec, from, false, 1, false);
    }

    EchoStage(ClusterSpec spec, OperatorSubtaskState from, boolean slow, int parallelism) throws Exception {
        this(spec, from, slow, parallelism, false);
    }

    /** With {@code slow}, each step outlasts a turn. It is the first of {@code parallelism} subtasks. */
    EchoStage(ClusterSpec spec, OperatorSubtaskState from, boolean slow, int parallelism, boolean summarised)
            throws Exception {
        this(spec, from, slow, parallelism, summarised, 1);
    }

    /** The more slots share the heap, the less a stage keeps there. */
    EchoStage(ClusterSpec spec, OperatorSubtaskState from, boolean slow, int parallelism, boolean summarised, int slots)
            throws Exception {
        Settings<String> settings = new Settings<>(
                "test", new RecordFields<>(spec, text -> new double[1], List.of(), null, null, null, null));
        Echo echo = new Echo(settings, slow, windows);
        if (summarised) {
            echo.summarise();
        }
        harness = new KeyedOneInputStreamOperatorTestHarness<>(
                echo,
                element -> element instanceof Block<?> block
                        ? block.key()
                        : element.toString().split("/")[0],
                Types.STRING,
                KEY_GROUPS,
                parallelism,
                0);
        harness.getEnvironment()
                .getJobConfiguration()
                .set(CheckpointingOptions.ENABLE_UNALIGNED, slow)
                .set(CheckpointingOptions.ENABLE_UNALIGNED_INTERRUPTIBLE_TIMERS, slow);
        harness.getEnvironment().getTaskManagerInfo().getConfiguration().set(TaskManagerOptions.NUM_TASK_SLOTS, slots);
        harness.setup(StringSerializer.INSTANCE);
        if (from != null) {
            harness.initializeState(
                    AbstractStreamOperatorTestHarness.repartitionOperatorState(from, KEY_GROUPS, 1, parallelism, 0));
        }
        harness.open();
    }

    /** Texts of which about thirty fill a chunk. */
    static List<String> texts(String key, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> key + "/" + i + " ".repeat(1000))
                .toList();
    }

    void add(List<String> texts, long time) throws Exception {
        for (String text : texts) {
            harness.processElement(text, time);
        }
    }

    OperatorSubtaskState checkpoint() throws Exception {
        harness.prepareSnapshotPreBarrier(++checkpoints);
        return harness.snapshot(checkpoints, 0);
    }

    List<String> output() {
        return harness.extractOutputValues();
    }

    List<Long> watermarks() {
        return harness.getOutput().stream()
                .filter(Watermark.class::isInstance)
                .map(mark -> ((Watermark) mark).getTimestamp())
                .toList();
    }

    @Override
    public void close() throws Exception {
        harness.close();
    }

    private static final class Echo extends GatherOperator<String, String> {
        private final int limit;
        private final boolean slow;
        private final List<String> prepared;

        Echo(Settings<String> settings, boolean slow, List<String> prepared) {
            super(settings, Types.STRING, settings.spec().windows().isSliding() ? Overlap.KEPT : Overlap.NONE);
            limit = settings.spec().maxPoints();
            this.slow = slow;
            this.prepared = prepared;
        }

        @Override
        protected void onElement(StreamRecord<Object> element) throws Exception {
            Block<String> block = Parcels.of(Types.STRING).asBlock(element.getValue());
            if (isClosed(windowOf(element))) {
                emit(windowOf(element), "late " + element.getValue());
            } else if (block == null) {
                storeOne(element, limit, chunk -> chunk.addWithoutRow((String) element.getValue()));
            } else {
                store(element, block.chunk(), limit);
            }
        }

        @Override
        protected ResumableOutput prepare(StoredWindow<String> window) {
            prepared.add(window.chunks() + " chunks, " + window.count() + " records"
                    + (window.isWithin(limit) ? "" : ", over"));
            return new ResumableOutput(window.chunks(), step -> {
                window.records(step).forEach(text -> emit(window.start(), text));
                Thread.sleep(slow ? 5 : 0);
            });
        }
    }
}
