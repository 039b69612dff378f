package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.Track;
import io.github.flinkdbscan.operator.TrackEnd;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/** Gives each summary its track. A key's state is the footprints of one window, and nothing after an empty one. */
public final class TrackOperator<T extends Trackable> extends GatherOperator<T, ClusterSummary> {
    private static final long serialVersionUID = 1L;

    /** A cluster of the window before. */
    public record Followed(String track, Footprint footprint) {}

    private final Settings<?> settings;

    private transient ListState<Followed> followed;

    public TrackOperator(Settings<?> settings, TypeInformation<T> type) {
        super(settings, type);
        this.settings = settings;
    }

    @Override
    public void open() throws Exception {
        super.open();
        followed = getPartitionedState(new ListStateDescriptor<>("followed", Types.POJO(Followed.class)));
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<T> window) throws Exception {
        List<Followed> earlier = new ArrayList<>();
        Objects.requireNonNullElse(followed.get(), List.<Followed>of()).forEach(earlier::add);
        List<T> clusters = new ArrayList<>();
        window.forEach(clusters::add);
        clusters.sort(Comparator.comparingInt(cluster -> cluster.summary().cluster()));

        long start = window.start();
        long end = windows.end(start);
        Overlaps overlaps = new Overlaps(
                earlier.stream().map(Followed::footprint).toList(),
                MetricCoordinates.dimensions(settings.spec().space()));
        Succession succession = new Succession(
                earlier.stream().map(Followed::track).toList(),
                clusters.stream()
                        .map(cluster -> overlaps.with(cluster.footprint()))
                        .toList(),
                windows.shownStart(start));
        List<Runnable> outputs = new ArrayList<>();
        List<Followed> next = new ArrayList<>();
        for (int i = 0; i < clusters.size(); i++) {
            Track track = succession.tracks.get(i);
            ClusterSummary summary = withTrack(clusters.get(i).summary(), track);
            outputs.add(() -> emit(start, summary));
            next.add(new Followed(track.id(), clusters.get(i).footprint()));
        }
        succession.ended.forEach((track, into) -> outputs.add(() -> emit(
                start,
                Outputs.TRACK_ENDS,
                new TrackEnd(
                        settings.fields().shown(window.key()),
                        windows.shownStart(start),
                        end,
                        track,
                        into.orElse(null)))));
        return ResumableOutput.ofList(outputs, Runnable::run).andFinally(() -> {
            followed.update(next);
            if (!next.isEmpty() && end != Long.MAX_VALUE) {
                setTimer(end); // so that these tracks end even if the next window is empty
            }
        });
    }

    private static ClusterSummary withTrack(ClusterSummary of, Track track) {
        return new ClusterSummary(
                of.key(),
                of.windowStart(),
                of.windowEnd(),
                of.cluster(),
                of.size(),
                of.coreSize(),
                of.distinctIds(),
                of.centroid(),
                of.radius(),
                of.bounds(),
                of.hull(),
                track);
    }
}
