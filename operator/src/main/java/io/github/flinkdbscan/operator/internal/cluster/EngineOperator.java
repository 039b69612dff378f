package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.StoredOptions;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A stage that gives its windows to an engine. The small ones that close together go in one call. */
public abstract class EngineOperator<T, O> extends RecordOperator<T, O> {
    private static final long serialVersionUID = 1L;

    /** The inherited one has Flink's name, whose warnings the console does not show. */
    private static final Logger OWN_LOG = LoggerFactory.getLogger(EngineOperator.class);

    /** Smaller windows share their launches. Of larger ones, one is uploaded while another runs. */
    private static final int SMALL = 20_000;

    /** These bound the time for which one call holds up a checkpoint. */
    private static final int POINTS_IN_CALL = 1 << 17;

    private static final int POINTS_IN_RUN = 1 << 20;

    private static final int WINDOWS_IN_CALL = 4096;

    /** Further keys are not remembered, and go alone. */
    private static final int LISTED_KEYS = 1 << 17;

    /** A window's points with their labels. */
    public record Clustered(WindowBatch batch, Clustering clustering, double millis) {}

    private record Address(String key, long start) {}

    private transient SubtaskEngine engine;
    protected transient PointTable<T> table;

    // These three only save time, so a restore may lose them.
    private transient Map<Long, Set<String>> waitingKeys;
    private transient Map<Address, Clustered> doneEarly;
    private transient Map<Address, WindowBatch> paneBatches;
    private transient int listedKeys;
    private transient long paneBytesLeft;
    private transient long lastWarnedOf;

    protected EngineOperator(Settings<T> settings, TypeInformation<T> recordType) {
        super(
                settings,
                recordType,
                !settings.spec().windows().isSliding()
                        ? Overlap.NONE
                        : settings.spec().latestPerId() ? Overlap.RESENT : Overlap.KEPT);
    }

    protected abstract String usersKeyIn(String shuffleKey);

    @Override
    public void open() throws Exception {
        super.open();
        if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
            formerOptions()
                    .ifPresent(former -> OWN_LOG.warn(
                            "The saved state was made with [{}]; the open windows and all later ones are clustered with [{}]",
                            former,
                            StoredOptions.perWindow(settings.spec())));
        }
        engine = new SubtaskEngine(settings, getRuntimeContext());
        table = new PointTable<>(settings.fields());
        lastWarnedOf = Long.MAX_VALUE;
        waitingKeys = new HashMap<>();
        doneEarly = new HashMap<>();
        paneBatches = new HashMap<>();
        paneBytesLeft = windows.isSliding() && !settings.spec().latestPerId() ? heapOfSlot() / 8 : 0;
    }

    @Override
    protected final void onWindowOpened(String key, long window) {
        if (listedKeys < LISTED_KEYS
                && waitingKeys
                        .computeIfAbsent(window, unused -> new LinkedHashSet<>())
                        .add(key)) {
            listedKeys++;
        }
    }

    @Override
    protected final void onPaneRemoved(StoredWindow<T> pane) {
        WindowBatch batch = paneBatches.remove(new Address(pane.key(), pane.start()));
        paneBytesLeft += batch == null ? 0 : batch.bytes();
    }

    /** Null if the window is over the limit. */
    protected final @Nullable Clustered cluster(StoredWindow<T> window) throws Exception {
        long start = window.start();
        Set<String> waiting = waitingKeys.getOrDefault(start, new HashSet<>());
        listedKeys -= waiting.remove(window.key()) ? 1 : 0;
        Clustered answer = doneEarly.remove(new Address(window.key(), start));
        if (answer == null && window.isWithin(settings.spec().maxPoints())) {
            Map<String, WindowBatch> batches = new LinkedHashMap<>(Map.of(window.key(), batchOf(window)));
            if (window.count() < SMALL && doneEarly.isEmpty()) {
                addWaiting(start, waiting, batches, SMALL, POINTS_IN_CALL);
            } else if (window.count() < POINTS_IN_RUN && doneEarly.isEmpty()) {
                addWaiting(start, waiting, batches, POINTS_IN_RUN, POINTS_IN_RUN - window.count());
            }
            Iterator<Clustered> answers = engine.cluster(
                            List.copyOf(batches.values()),
                            batches.keySet().stream()
                                    .map(key -> settings.spec().parameters(usersKeyIn(key)))
                                    .toList())
                    .iterator();
            batches.keySet().forEach(key -> doneEarly.put(new Address(key, start), answers.next()));
            answer = doneEarly.remove(new Address(window.key(), start));
        }
        if (waiting.isEmpty()) {
            waitingKeys.remove(start);
        }
        return answer;
    }

    /** Adds other keys' windows of up to the largest size, until they hold enough points. */
    private void addWaiting(long start, Set<String> waiting, Map<String, WindowBatch> batches, int largest, long enough)
            throws Exception {
        int points = 0;
        for (Iterator<String> keys = waiting.iterator();
                keys.hasNext() && points < enough && batches.size() < WINDOWS_IN_CALL; ) {
            String key = keys.next();
            keys.remove();
            listedKeys--;
            Optional<WindowBatch> batch = withWindow(
                    key,
                    start,
                    other -> other.isWithin(Math.min(largest, settings.spec().maxPoints()))
                            ? Optional.of(batchOf(other))
                            : Optional.empty());
            batch.ifPresent(added -> batches.put(key, added));
            points += batch.map(added -> added.points().count()).orElse(0);
        }
    }

    /** A sliding window's panes are decoded once, as long as there is room to keep their positions. */
    private WindowBatch batchOf(StoredWindow<T> window) throws Exception {
        List<WindowBatch> parts = new ArrayList<>();
        for (StoredWindow<T> pane : window.panes()) {
            Address address = new Address(pane.key(), pane.start());
            WindowBatch part = paneBatches.get(address);
            if (part == null) {
                part = WindowBatch.of(pane, table);
                if (part.bytes() <= paneBytesLeft) {
                    paneBytesLeft -= part.bytes();
                    paneBatches.put(address, part);
                }
            }
            parts.add(part);
        }
        WindowBatch batch = WindowBatch.joined(parts);
        if (!batch.lacking().isEmpty() && window.start() != lastWarnedOf) {
            lastWarnedOf = window.start();
            OWN_LOG.warn(
                    "The window from {} is clustered without the condition on {} for each key that has records from before it was added",
                    Instant.ofEpochMilli(windows.shownStart(window.start())),
                    batch.lacking().stream()
                            .mapToObj(axis -> settings.spec()
                                    .within()
                                    .get(axis - settings.spec().space().dimensions())
                                    .name())
                            .collect(Collectors.joining(" and ")));
        }
        return batch;
    }

    @Override
    public void close() throws Exception {
        if (engine != null) {
            engine.close();
        }
        super.close();
    }
}
