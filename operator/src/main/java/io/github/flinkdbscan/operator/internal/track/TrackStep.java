package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Track;
import io.github.flinkdbscan.operator.TrackEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one window does to one key's tracks: {@link Succession}, and the wait for those that are missing. */
final class TrackStep {
    /** The window's own tracks in cluster order, and then the missing ones. Ties in the next window go by this order. */
    final List<LiveTrack> alive = new ArrayList<>();

    /** In cluster order. */
    final List<Track> tracks;

    final List<TrackEnd> ends = new ArrayList<>();

    /** Takes the clusters in their order. The window is known by the start of its last slide. */
    TrackStep(
            ClusterSpec spec,
            @Nullable String key,
            long window,
            List<LiveTrack> earlier,
            List<? extends Trackable> clusters) {
        long gap = spec.get(ClusterOption.TRACK_GAP).toMillis();
        long start = spec.windows().shownStart(window);
        long end = spec.windows().end(window);
        List<Footprint> footprints = clusters.stream()
                .map(cluster -> cluster.footprint().usedBy(spec.tracking()))
                .toList();
        // A track is past the gap here only if a restore has shortened that.
        Overlaps overlaps = new Overlaps(
                earlier.stream()
                        .map(track -> window - track.until() > gap ? Footprint.NONE : track.footprint())
                        .toList(),
                MetricCoordinates.dimensions(spec.space()));
        Succession succession = new Succession(
                earlier.stream().map(LiveTrack::id).toList(),
                footprints.stream().map(overlaps::with).toList(),
                start);
        tracks = succession.tracks;

        Map<String, Long> peaks = earlier.stream().collect(Collectors.toMap(LiveTrack::id, LiveTrack::peakSize));
        for (int i = 0; i < tracks.size(); i++) {
            String id = tracks.get(i).id();
            alive.add(new LiveTrack(
                    id,
                    footprints.get(i),
                    end,
                    Math.max(
                            peaks.getOrDefault(id, 0L),
                            clusters.get(i).summary().size())));
        }
        for (LiveTrack track : earlier) {
            Optional<String> into = succession.ended.getOrDefault(track.id(), Optional.empty());
            if (!succession.ended.containsKey(track.id())) {
                continue;
            }
            if (into.isEmpty() && mayReturn(spec, track.until(), end)) {
                alive.add(track);
            } else {
                ends.add(new TrackEnd(key, start, end, track.id(), into.orElse(null)));
            }
        }
    }

    /** Whether what was last seen in the window that ended at {@code until} is still waited for, after the one that ends at {@code end}. */
    static boolean mayReturn(ClusterSpec spec, long until, long end) {
        return end != Long.MAX_VALUE
                && end - until <= spec.get(ClusterOption.TRACK_GAP).toMillis();
    }

    /** The first window after which it is not. */
    static long windowOfExpiry(ClusterSpec spec, long until) {
        long wait = spec.get(ClusterOption.TRACK_GAP).toMillis()
                / spec.windows().slide()
                * spec.windows().slide();
        return until + wait < until ? until : until + wait;
    }
}
