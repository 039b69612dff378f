package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.internal.cluster.EngineOperator;
import io.github.flinkdbscan.operator.internal.cluster.RepeatedIds;
import io.github.flinkdbscan.operator.internal.cluster.WindowBatch;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Clusters one tile with its halo. Its own records go on with local labels, and its edges go to the merge. */
final class TileClusterOperator<T> extends EngineOperator<T, TilePoint<T>, TileResult<T>> {
    private static final long serialVersionUID = 1L;

    private transient volatile long largestTile;

    TileClusterOperator(Settings<T> settings, TypeInformation<T> type) {
        super(settings, type, TilePoint.type(type));
    }

    @Override
    public void open() throws Exception {
        super.open();

        getMetricGroup().addGroup("dbscan").gauge("largestTilePoints", () -> largestTile);
    }

    @Override
    protected WindowBatch.Reader<T, TilePoint<T>> reader() {
        return LocalClusters.reader(settings.fields());
    }

    @Override
    protected String usersKeyIn(String shuffleKey) {
        return Stages.keyIn(shuffleKey);
    }

    @Override
    protected void onRecord(StreamRecord<TilePoint<T>> element) throws Exception {
        TilePoint<T> point = element.getValue();
        long window = windowOf(element);
        if (hasFormerTiles() && TileKeys.isDealt(point.tile())) {
            throw new SuppressRestartsException(
                    new IllegalStateException(
                            "the stage that cuts tiles was not told that the job is restored; give the last savepoint or checkpoint of release 0.1.0 as execution.state-recovery.path"));
        }
        // The state's key names the tile already.
        if (!store(
                        element,
                        new TilePoint<>("", point.position(), point.weight(), point.edge(), point.record()),
                        settings.spec().maxPoints())
                && !isResent(element)) {
            refuse(point, window);
        }
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<TilePoint<T>> window) throws Exception {
        long start = window.start();
        largestTile = Math.max(largestTile, window.count());
        Clustered result = cluster(window);
        if (result == null) {
            TileEdges refusal =
                    new TileEdges(window.key(), true, new double[0], new double[0], new int[0], 0, 0, 0, "");
            return ResumableOutput.ofNewRecords(window, point -> refuse(point, start))
                    .andFinally(() -> emit(start, TileEdges.TAG, refusal));
        }
        LocalClusters local = new LocalClusters(window.key(), result);
        ResumableOutput records = new ResumableOutput(window.chunks(), chunk -> {
            List<T> owned = new ArrayList<>();
            IntStream.Builder labels = IntStream.builder();
            int place = local.chunkStarts[chunk];
            boolean repeated = chunk < window.firstNewChunk();
            for (TilePoint<T> point : repeated && !needsRepeats() ? List.<TilePoint<T>>of() : window.chunk(chunk)) {
                if (point.record() != null) {
                    owned.add(point.record());
                    labels.add(local.labels[place]);
                }
                place++;
            }
            if (!owned.isEmpty()) {
                emit(start, new TileResult<>(window.key(), owned, labels.build().toArray(), repeated));
            }
        });
        // A tile that is all halo has nothing to add.
        if (local.edges.points() == 0) {
            return records;
        }
        int repeatClusters =
                RepeatedIds.clustersIn(result, settings.spec().parameters(usersKeyIn(window.key())), local.owned::get);
        return records.andFinally(() -> {
            totals.add(Total.REPEAT_CLUSTERS, repeatClusters);
            emit(start, TileEdges.TAG, local.edges);
            if (settings.spec().emitsNewest()) {
                emit(
                        start,
                        TileEdges.TAG,
                        TileEdges.ofRepeats(window.key(), local.ownedBefore(window.firstNewChunk())));
            }
        });
    }

    private void refuse(TilePoint<T> point, long window) {
        if (point.record() != null) {
            rejections.tooLarge(point.record(), window);
        }
    }
}
