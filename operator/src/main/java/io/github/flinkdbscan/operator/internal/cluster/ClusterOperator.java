package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.WindowReport;
import io.github.flinkdbscan.operator.WindowTotals;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Gathers each key's window, clusters it, and emits the records with their labels. */
public final class ClusterOperator<T> extends EngineOperator<T, T, Assignment<T>> {
    private static final long serialVersionUID = 1L;

    private final Fence fence;
    private transient Admission<T> admission;
    private transient WindowMetrics counts;

    public ClusterOperator(Settings<T> settings, Fence fence, TypeInformation<T> type) {
        super(settings, type, type);
        this.fence = fence;
    }

    @Override
    public void open() throws Exception {
        super.open();
        admission = new Admission<>(settings.fields(), fence, rejections, totals, getMetricGroup());
        counts = new WindowMetrics(getMetricGroup(), totals);
    }

    @Override
    protected WindowBatch.Reader<T, T> reader() {
        RecordFields<T> fields = settings.fields();
        return new WindowBatch.Reader<>(fields, fields::measured, fields::weightOf, Function.identity(), null);
    }

    @Override
    protected String usersKeyIn(String shuffleKey) {
        return shuffleKey;
    }

    @Override
    protected void onRecord(StreamRecord<T> element) throws Exception {
        T record = element.getValue();
        long window = windowOf(element);
        // The admit stage may have stored a record before a restore added a condition, and is not overruled.
        boolean admitted = (settings.spec().latestPerId() && !isClosed(window))
                || admission.admits(record, window, isClosed(window));
        if (admitted
                && !store(
                        element,
                        settings.fields().trimmed(record),
                        settings.spec().maxPoints())
                && !isResent(element)) {
            rejections.tooLarge(record, window);
        }
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<T> window) throws Exception {
        long start = window.start();
        Clustered result = cluster(window);
        if (result == null) {
            LOG.warn(
                    "Refused {} records from {}: {}",
                    window.count(),
                    Instant.ofEpochMilli(windows.shownStart(start)),
                    settings.tooLarge());
            return ResumableOutput.ofNewRecords(window, record -> rejections.tooLarge(record, start));
        }
        // The pending output holds on to these, and lets the coordinates go.
        Clustering labels = result.clustering();
        int[] chunkStarts = result.batch().chunkStarts();
        String key = settings.fields().shown(window.key());
        ResumableOutput assignments = new ResumableOutput(window.chunks(), chunk -> {
            boolean repeated = chunk < window.firstNewChunk();
            int point = chunkStarts[chunk];
            for (T record : repeated && !needsRepeats() ? List.<T>of() : window.chunk(chunk)) {
                assign(
                        window,
                        key,
                        record,
                        Labels.encode(labels.cluster(point), labels.role(point)),
                        repeated,
                        Function.identity());
                point++;
            }
        });
        WindowReport report = new WindowReport(
                key,
                windows.shownStart(start),
                windows.end(start),
                window.count(),
                labels.clusterCount(),
                labels.noiseCount(),
                result.millis(),
                labels.device());
        int repeats = !settings.spec().emitsNewest()
                ? 0
                : window.firstNewChunk() < chunkStarts.length
                        ? chunkStarts[window.firstNewChunk()]
                        : result.batch().points().count();
        WindowTotals sums = WindowMetrics.totalsOf(
                report, repeats, settings.spec(), result.batch().lacking());
        int repeatClusters = RepeatedIds.clustersIn(result, settings.spec().parameters(window.key()), point -> true);
        return assignments.andFinally(() -> {
            totals.add(Total.REPEAT_CLUSTERS, repeatClusters);
            emit(start, Outputs.REPORTS, counts.counted(report));
            emit(start, Outputs.TOTALS, sums);
        });
    }
}
