package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.engine.internal.pieces.ClusterMerge;
import io.github.flinkdbscan.operator.WindowReport;
import io.github.flinkdbscan.operator.internal.cluster.WindowMetrics;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;

/** Unites the local clusters that share a core point on an edge, numbers the result, and tells each tile. */
final class TileMergeOperator<T> extends GatherOperator<TileEdges, Object> {
    private static final long serialVersionUID = 1L;

    /** A tile's clusters, as a range of the merge's ids. */
    private record Share(String tile, int parts, int first, int end) {}

    private final Settings<T> settings;

    private transient WindowMetrics counts;
    private transient Counter edgePoints;

    TileMergeOperator(Settings<T> settings) {
        super(settings, TileEdges.TYPE);
        this.settings = settings;
    }

    @Override
    protected boolean storesOnlyClosedWindows() {
        return true;
    }

    @Override
    public void open() throws Exception {
        super.open();
        counts = new WindowMetrics(getMetricGroup(), totals);
        edgePoints = getMetricGroup().addGroup("dbscan").counter("edgePoints");
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<TileEdges> window) throws Exception {
        long start = window.start();
        Sums sums = new Sums();
        window.forEach(sums::add);
        edgePoints.inc(sums.edgeCores);
        int dimensions = settings.spec().engineSpace().dimensions();
        ClusterMerge merge = new ClusterMerge(dimensions);
        EdgeIndex index = new EdgeIndex(dimensions, sums.edgeCores);
        List<Share> shares = new ArrayList<>();
        window.forEach(tile -> {
            if (tile.countsRepeats()) {
                return;
            }
            int first = merge.add(tile.smallestCores());
            shares.add(new Share(
                    tile.tile(), TileParts.count(tile), first, first + tile.smallestCores().length / dimensions));
            for (int point = 0; point < tile.edgeClusters().length; point++) {
                int cluster = first + tile.edgeClusters()[point];
                merge.unite(cluster, index.putIfAbsent(tile.edgeCores(), point, cluster));
            }
        });
        int[] numbers = merge.numbers();
        ResumableOutput verdicts = ResumableOutput.ofList(shares, share -> {
            int[] own = Arrays.copyOfRange(numbers, share.first(), share.end());
            for (int part = 0; part < share.parts(); part++) {
                emit(
                        start,
                        new TileResult<T>(TileParts.keyOf(share.tile(), part), new ArrayList<>(), own, sums.refused));
            }
        });
        if (sums.refused) {
            LOG.warn("Refused the records from {}: {}", Instant.ofEpochMilli(start), settings.tooLarge());
            return verdicts;
        }
        WindowReport report = new WindowReport(
                settings.fields().shown(window.key()),
                windows.shownStart(start),
                windows.end(start),
                sums.points,
                Arrays.stream(numbers).max().orElse(-1) + 1,
                sums.noise,
                sums.millisByDevice.values().stream()
                        .mapToDouble(Double::doubleValue)
                        .sum(),
                Collections.max(sums.millisByDevice.entrySet(), Map.Entry.comparingByValue())
                        .getKey());
        boolean newest = settings.spec().emitsNewest();
        return verdicts.andFinally(() -> {
            emit(start, Outputs.REPORTS, counts.counted(report));
            // A tile that was clustered before a restore may not have counted its repeats. No totals are better than
            // wrong ones.
            if (!newest || sums.tilesWithRepeats == shares.size()) {
                emit(
                        start,
                        Outputs.TOTALS,
                        WindowMetrics.totalsOf(report, newest ? sums.repeats : 0, settings.spec(), new BitSet()));
            }
        });
    }

    private static final class Sums {
        final Map<String, Double> millisByDevice = new HashMap<>();
        boolean refused;
        int edgeCores;
        long points;
        long noise;
        long repeats;
        int tilesWithRepeats;

        void add(TileEdges tile) {
            if (tile.countsRepeats()) {
                repeats += tile.points();
                tilesWithRepeats++;
                return;
            }

            refused |= tile.refused();
            edgeCores = Math.addExact(edgeCores, tile.edgeClusters().length);
            points += tile.points();
            noise += tile.noise();
            millisByDevice.merge(tile.device(), tile.millis(), Double::sum);
        }
    }
}
