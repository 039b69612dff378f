package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.util.function.ThrowingConsumer;
import org.jspecify.annotations.Nullable;

/** Summarises an untiled window where it was clustered, from the engine's arrays and the ids of its records. */
public final class WindowSummaries<T> {
    private final Settings<T> settings;
    private final StoredWindow<T> window;
    private final int[] chunkStarts;
    private final Clustering labels;
    private final int dimensions;
    private final boolean scaled;

    /** As the records have them, {@link #stride} apart. */
    private final double[] positions;

    private final int stride;
    private final @Nullable String[] ids;
    private final BitSet notedChunks = new BitSet();

    /** The points of each cluster, one cluster after another, and where each starts. */
    private final int[] members;

    private final int[] starts;

    public WindowSummaries(
            Settings<T> settings, StoredWindow<T> window, Points points, int[] chunkStarts, Clustering labels) {
        this.settings = settings;
        this.window = window;
        this.chunkStarts = chunkStarts;
        this.labels = labels;
        dimensions = settings.spec().space().dimensions();
        stride = points.space().dimensions();
        scaled = settings.spec().isSet(ClusterOption.SCALE);
        positions = scaled ? new double[points.coordinates().length] : points.coordinates();
        ids = new String[settings.fields().id() == null ? 0 : points.count()];
        if (ids.length == 0 && !scaled) {
            notedChunks.set(0, chunkStarts.length);
        }
        starts = new int[labels.clusterCount() + 1];
        members = new int[points.count() - labels.noiseCount()];
        groupByCluster(points.count());
    }

    private void groupByCluster(int count) {
        for (int point = 0; point < count; point++) {
            if (labels.cluster(point) >= 0) {
                starts[labels.cluster(point)]++;
            }
        }
        for (int cluster = 1; cluster < starts.length; cluster++) {
            starts[cluster] += starts[cluster - 1];
        }
        for (int point = count - 1; point >= 0; point--) {
            if (labels.cluster(point) >= 0) {
                members[--starts[labels.cluster(point)]] = point;
            }
        }
    }

    /** Takes what the arrays lack from records that are decoded anyway. The other chunks are read when the first summary is made. */
    public void note(int chunk, List<T> records) {
        int point = chunkStarts[chunk];
        for (T record : records) {
            if (ids.length > 0 && labels.cluster(point) >= 0) {
                ids[point] = settings.fields().idOf(record);
            }
            if (scaled) {
                System.arraycopy(
                        settings.fields().coordinates().apply(record), 0, positions, point * stride, dimensions);
            }
            point++;
        }
        notedChunks.set(chunk);
    }

    /** Gives the summaries in cluster order, some at a time. */
    public ResumableOutput inSteps(ThrowingConsumer<List<Described>, Exception> emit) {
        return ResumableOutput.ofRange(labels.clusterCount(), (from, to) -> {
            for (int chunk = notedChunks.nextClearBit(0);
                    chunk < chunkStarts.length;
                    chunk = notedChunks.nextClearBit(chunk)) {
                note(chunk, window.records(chunk));
            }
            emit.accept(IntStream.range(from, to).mapToObj(this::describe).toList());
        });
    }

    private Described describe(int cluster) {
        double[] position = new double[dimensions];
        Centroid centroid = new Centroid(settings.spec().space());
        for (int member = starts[cluster]; member < starts[cluster + 1]; member++) {
            System.arraycopy(positions, members[member] * stride, position, 0, dimensions);
            centroid.add(position);
        }
        Extent extent = new Extent(settings, window.key(), centroid.position());
        for (int member = starts[cluster]; member < starts[cluster + 1]; member++) {
            int point = members[member];
            System.arraycopy(positions, point * stride, position, 0, dimensions);
            extent.add(position, labels.role(point) == Role.CORE, ids.length == 0 ? null : ids[point]);
        }
        return extent.describe(window.start(), cluster);
    }
}
