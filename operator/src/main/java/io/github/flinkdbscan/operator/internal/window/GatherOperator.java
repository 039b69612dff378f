package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.FunctionWithException;

/** Stores each key's records until their window closes, then emits what a subclass makes of them, a few steps to a timer. */
public abstract class GatherOperator<I, O> extends WindowedOperator<I, O> {
    private static final long serialVersionUID = 1L;
    private static final int KEPT_CHUNKS = 256;

    /** How a stage gets the records that an earlier window held too. */
    public enum Overlap {
        /** It has no need of them, or they come as any others. */
        NONE,
        /** It keeps them. */
        KEPT,
        /** They come again for each window, stamped with its slide's first millisecond, and the new ones with the last. */
        RESENT
    }

    private record Running<I>(StoredWindow<I> window, ResumableOutput result) {}

    private final TypeInformation<I> inputType;
    private final Overlap overlap;
    private transient WindowStore<I> store;
    private transient Map<WindowStore.Address, Running<I>> emitting;

    protected GatherOperator(Settings<?> settings, TypeInformation<I> inputType) {
        this(settings, inputType, Overlap.NONE);
    }

    protected GatherOperator(Settings<?> settings, TypeInformation<I> inputType, Overlap overlap) {
        super(settings);
        this.inputType = inputType;
        this.overlap = overlap;
    }

    /** Works out a closed window's output. It may be called again for the same window after a restore. */
    protected abstract ResumableOutput prepare(StoredWindow<I> window) throws Exception;

    /** The key has records in this window, or will have. After a restore some are not told. */
    protected void onWindowOpened(String key, long window) {}

    protected void onPaneRemoved(StoredWindow<I> pane) {}

    @Override
    public void open() throws Exception {
        super.open();
        store = new WindowStore<>(
                getKeyedStateBackend(),
                serializerOf(inputType),
                bufferBudget(),
                pane -> expect(overlap == Overlap.RESENT ? windows.startOf(pane) : pane));
        emitting = new HashMap<>();
    }

    private void expect(long window) {
        setTimer(window);
        onWindowOpened((String) getCurrentKey(), window);
    }

    /** Thousands of keys or tiles share it, and their chunks can be no longer than their share. */
    private long bufferBudget() {
        return Math.max(4 << 20, Math.min(64 << 20, heapOfSlot() / 32));
    }

    protected final long heapOfSlot() {
        return Runtime.getRuntime().maxMemory()
                / getRuntimeContext()
                        .getTaskManagerRuntimeInfo()
                        .getConfiguration()
                        .get(TaskManagerOptions.NUM_TASK_SLOTS);
    }

    @Override
    protected void onRecord(StreamRecord<I> record) throws Exception {
        store(record, record.getValue(), Long.MAX_VALUE);
    }

    /** Returns false, and stores nothing, once the element's pane has more records than the limit. */
    protected final boolean store(StreamRecord<?> element, I record, long limit) throws Exception {
        return store.add(windowOf(element) + (isResent(element) ? 1 : 0), record, limit);
    }

    /** Such records are a pane of their own, one millisecond after the start of the new ones. */
    protected final boolean isResent(StreamRecord<?> element) {
        return overlap == Overlap.RESENT && element.getTimestamp() == windowOf(element);
    }

    /** Lets a stage look at another key's closed window, and returns what it made of it. */
    protected final <R> R withWindow(
            String key, long window, FunctionWithException<StoredWindow<I>, R, Exception> reader) throws Exception {
        Object current = getCurrentKey();
        setCurrentKey(key);
        try {
            return reader.apply(windowEndingWith(new Pane<>(store, new WindowStore.Address(key, window))));
        } finally {
            setCurrentKey(current);
        }
    }

    private StoredWindow<I> windowEndingWith(Pane<I> newest) throws Exception {
        List<StoredWindow<I>> older = new ArrayList<>();
        if (overlap == Overlap.RESENT) {
            older.add(new Pane<>(store, new WindowStore.Address(newest.key(), newest.start() + 1)));
        }
        for (long start = windows.shownStart(newest.start());
                overlap == Overlap.KEPT && start < newest.start();
                start += windows.slide()) {
            older.add(new Pane<>(store, new WindowStore.Address(newest.key(), start)));
        }
        return older.isEmpty() ? newest : new SlidingWindowView<>(older, newest);
    }

    @Override
    protected final void onWindowEnd(String key, long window) throws Exception {
        WindowStore.Address address = new WindowStore.Address(key, window);
        Running<I> running = emitting.remove(address);
        if (running == null) {
            Pane<I> newest = new Pane<>(store, address);
            StoredWindow<I> stored = windowEndingWith(newest);
            // Windows of many keys may be emitted in turns, and only one at a time is allowed to hold its records.
            newest.keeping = emitting.isEmpty() && newest.chunks() <= KEPT_CHUNKS;
            running = new Running<>(stored, prepare(stored));
            newest.keeping = false;
        }
        WindowHeader header = store.header(window);
        ResumableOutput result = running.result;
        int step = header.emittedSteps();
        for (boolean inTime = true; inTime && step < result.steps(); inTime = !isTurnOver()) {
            result.step().run(step++);
        }
        if (step < result.steps()) {
            emitting.put(address, running);
            store.setHeader(window, header.afterSteps(step));
            setTimer(window);
            return;
        }
        if (header.records() == 0) {
            store.remove(window, 0);
        }
        retire(running.window);
    }

    /** Removes the panes that no later window holds. */
    private void retire(StoredWindow<I> window) throws Exception {
        boolean goesOn = false;
        for (StoredWindow<I> pane : window.panes()) {
            if (overlap == Overlap.KEPT && windows.isInNext(pane.start(), window.start())) {
                goesOn = true;
            } else {
                store.remove(pane.start(), pane.chunks());
                onPaneRemoved(pane);
            }
        }
        if (goesOn) {
            expect(windows.end(window.start()));
        }
    }

    @Override
    protected final boolean isMidWindow() {
        return !emitting.isEmpty();
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
        store.flushAll();
        super.prepareSnapshotPreBarrier(checkpointId);
    }
}
