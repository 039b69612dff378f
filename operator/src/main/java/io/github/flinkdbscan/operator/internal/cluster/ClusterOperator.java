package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.WindowReport;
import io.github.flinkdbscan.operator.WindowTotals;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.summary.Described;
import io.github.flinkdbscan.operator.internal.summary.SummaryStages;
import io.github.flinkdbscan.operator.internal.summary.WindowSummaries;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.time.Instant;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.function.RunnableWithException;
import org.jspecify.annotations.Nullable;

/** Gathers each key's window, clusters it, and emits the records with their labels, and then any summaries. */
public final class ClusterOperator<T> extends EngineOperator<T, Assignment<T>> {
    private static final long serialVersionUID = 1L;

    private final Fence fence;
    private final Parcels<T, T> input;
    private transient Admission<T> admission;
    private transient WindowMetrics counts;
    private transient TypeSerializer<Described> described;

    public ClusterOperator(Settings<T> settings, Fence fence, TypeInformation<T> type) {
        super(settings, type);
        this.fence = fence;
        input = Parcels.of(type);
    }

    @Override
    public void open() throws Exception {
        super.open();
        admission = new Admission<>(
                settings.fields(), new Exclusions<>(settings.fields(), fence, totals, getRuntimeContext()), rejections);
        counts = new WindowMetrics(getMetricGroup(), totals);
        described = serializerOf(Described.TYPE);
    }

    @Override
    protected String usersKeyIn(String shuffleKey) {
        return shuffleKey;
    }

    @Override
    protected void onElement(StreamRecord<Object> element) throws Exception {
        long window = windowOf(element);
        boolean closed = isClosed(window);
        Block<T> block = input.asBlock(element.getValue());
        if (block == null) {
            admit(element, input.asSingle(element.getValue()), closed);
        } else if (closed || block.run() != settings.run()) {
            for (T record : recordsIn(block.asItCame())) {
                admit(element, record, closed);
            }
        } else if (!store(element, block.chunk(), settings.spec().maxPoints())) {
            refuse(element, recordsIn(block.asItCame()));
        }
    }

    private void admit(StreamRecord<?> element, T record, boolean closed) throws Exception {
        // The admit stage may have stored a record before a restore added a condition, and is not overruled.
        boolean admitted =
                (settings.spec().latestPerId() && !closed) || admission.admits(record, windowOf(element), closed);
        if (admitted
                && !storeOne(
                        element,
                        settings.spec().maxPoints(),
                        chunk -> table.add(settings.fields().trimmed(record), false, chunk))) {
            refuse(element, List.of(record));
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
        // The pending output holds on to these, and without summaries lets the coordinates go.
        Clustering labels = result.clustering();
        int[] chunkStarts = result.batch().chunkStarts();
        WindowSummaries<T> summaries = isSummarised()
                ? new WindowSummaries<>(settings, window, result.batch().points(), chunkStarts, labels)
                : null;
        String key = settings.fields().shown(window.key());
        int firstChunk = settings.spec().emitsNewest() ? window.firstNewChunk() : 0;
        ResumableOutput assignments = new ResumableOutput(window.chunks(), chunk -> {
                    if (chunk >= firstChunk) {
                        List<T> records = window.records(chunk);
                        // First, since with object reuse the next function may change a record.
                        if (summaries != null) {
                            summaries.note(chunk, records);
                        }
                        assign(records, chunkStarts[chunk], labels, key, start);
                    }
                })
                .andFinally(reporting(window, result, firstChunk));
        return summaries == null
                ? assignments
                : assignments.then(summaries.inSteps(clusters -> emit(
                        start,
                        SummaryStages.OF_WHOLE_WINDOWS,
                        Block.of(SummaryStages.onlyShardOf(window.key()), Chunk.of(described, clusters)))));
    }

    private void assign(List<T> records, int firstPoint, Clustering labels, @Nullable String key, long start) {
        int point = firstPoint;
        for (T record : records) {
            emit(start, assignment(record, key, start, labels.cluster(point), labels.role(point)));
            point++;
        }
    }

    /** Emits the window's report and totals. */
    private RunnableWithException reporting(StoredWindow<T> window, Clustered result, int firstEmittedChunk) {
        long start = window.start();
        Clustering labels = result.clustering();
        WindowReport report = new WindowReport(
                settings.fields().shown(window.key()),
                windows.shownStart(start),
                windows.end(start),
                window.count(),
                labels.clusterCount(),
                labels.noiseCount(),
                result.millis(),
                labels.device());
        WindowTotals sums = WindowMetrics.totalsOf(
                report,
                result.batch().startOf(firstEmittedChunk),
                settings.spec(),
                result.batch().lacking());
        int repeatClusters = RepeatedIds.clustersIn(result, settings.spec().parameters(window.key()), point -> true);
        long records = report.points() - result.batch().startOf(window.firstNewChunk());
        return () -> {
            totals.add(Total.RECORDS, records);
            totals.add(Total.REPEAT_CLUSTERS, repeatClusters);
            emit(start, Outputs.REPORTS, counts.counted(report));
            emit(start, Outputs.TOTALS, sums);
        };
    }
}
