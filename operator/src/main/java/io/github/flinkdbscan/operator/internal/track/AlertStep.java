package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.TrackEnd;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What one window does to one key's alerts.
 *
 * <p>An alert follows its track. If that ends in a merge, the alert follows its own crowd instead: it goes with the cluster
 * that has at least half of it. Where no cluster has, and it is the only alert of the track that it was last in, it follows
 * that track from then on. A cluster that has an alert in any of these ways raises none.
 */
final class AlertStep {
    /** This bounds the state where one lasting crowd takes in others without end. The youngest are cleared. */
    static final int MOST_ON_A_TRACK = 16;

    final List<OpenAlert> open = new ArrayList<>();

    /** Those that are cleared, and then those that are raised. */
    final List<Alert> news = new ArrayList<>();

    private final ClusterSpec spec;
    private final long start;
    private final long end;
    private final List<ClusterSummary> clusters;
    private final List<LiveTrack> tracks;
    private final Map<String, Integer> clusterOfTrack = new HashMap<>();
    private final Map<Integer, List<OpenAlert>> alertsOfCluster = new HashMap<>();

    /** Takes the clusters in their order, and the tracks that are alive after the window, of which theirs are the first. */
    AlertStep(ClusterSpec spec, long window, List<ClusterSummary> clusters, List<LiveTrack> tracks) {
        this.spec = spec;
        this.clusters = clusters;
        this.tracks = tracks;
        start = spec.windows().shownStart(window);
        end = spec.windows().end(window);
        IntStream.range(0, clusters.size())
                .forEach(cluster -> clusterOfTrack.put(tracks.get(cluster).id(), cluster));
    }

    /** Takes the alerts and tracks from before the window. */
    void run(List<OpenAlert> alerts, List<LiveTrack> earlier, List<TrackEnd> ends) {
        Set<String> merged = ends.stream()
                .filter(ended -> ended.into() != null)
                .map(TrackEnd::track)
                .collect(Collectors.toSet());
        Map<String, Footprint> footprints = earlier.stream()
                .filter(track -> merged.contains(track.id()))
                .collect(Collectors.toMap(LiveTrack::id, LiveTrack::footprint));
        List<OpenAlert> all = alerts.stream()
                .map(alert -> alert.hasMerged()
                        ? alert
                        : new OpenAlert(
                                alert.latest(), alert.on(), footprints.getOrDefault(alert.on(), Footprint.NONE)))
                .toList();

        for (OpenAlert alert : place(all)) {
            Integer cluster = clusterOfTrack.get(alert.on());
            if (cluster != null && !alertsOfCluster.containsKey(cluster)) {
                put(new OpenAlert(alert.latest(), alert.on(), Footprint.NONE), cluster);
            } else if (TrackStep.mayReturn(spec, alert.latest().until(), end)) {
                open.add(alert);
            } else {
                clear(alert);
            }
        }
        IntStream.range(0, clusters.size()).forEach(this::carryOn);
        IntStream.range(0, clusters.size())
                .filter(cluster -> !alertsOfCluster.containsKey(cluster))
                .forEach(this::raiseIfDue);
    }

    /** Returns those whose crowd is in no cluster. */
    private List<OpenAlert> place(List<OpenAlert> alerts) {
        Map<Integer, Integer> holders = holdersOfMerged(alerts);
        List<OpenAlert> unplaced = new ArrayList<>();
        for (int i = 0; i < alerts.size(); i++) {
            OpenAlert alert = alerts.get(i);
            Integer cluster = alert.hasMerged() ? holders.get(i) : clusterOfTrack.get(alert.on());
            if (cluster == null) {
                unplaced.add(alert);
            } else {
                put(alert, cluster);
            }
        }
        return unplaced;
    }

    /** By an alert's place in the list, the cluster that has most of its own crowd, if that is at least half. */
    private Map<Integer, Integer> holdersOfMerged(List<OpenAlert> alerts) {
        Map<Integer, Integer> holders = new HashMap<>();
        if (alerts.stream().noneMatch(OpenAlert::hasMerged)) {
            return holders;
        }
        int dimensions = MetricCoordinates.dimensions(spec.space());
        Overlaps overlaps = new Overlaps(alerts.stream().map(OpenAlert::own).toList(), dimensions);
        int[] most = new int[alerts.size()];
        IntStream.range(0, clusters.size())
                .forEach(cluster -> overlaps.with(tracks.get(cluster).footprint())
                        .forEach((alert, share) -> {
                            if (share > most[alert]
                                    && 2L * share >= alerts.get(alert).own().size(dimensions)) {
                                most[alert] = share;
                                holders.put(alert, cluster);
                            }
                        }));
        return holders;
    }

    private void put(OpenAlert alert, int cluster) {
        alertsOfCluster.computeIfAbsent(cluster, unused -> new ArrayList<>()).add(alert);
    }

    private void carryOn(int cluster) {
        ClusterSummary crowd = clusters.get(cluster);
        List<OpenAlert> ranked = alertsOfCluster.getOrDefault(cluster, List.of()).stream()
                .sorted(Comparator.comparing(OpenAlert::hasMerged)
                        .thenComparingLong(alert -> alert.latest().since()))
                .toList();
        ranked.stream().skip(MOST_ON_A_TRACK).forEach(this::clear);
        ranked.stream()
                .limit(MOST_ON_A_TRACK)
                .forEach(alert -> open.add(new OpenAlert(
                        raised(
                                alert.latest().track(),
                                alert.latest().since(),
                                Math.max(alert.latest().peakSize(), crowd.size()),
                                crowd),
                        tracks.get(cluster).id(),
                        alert.own())));
    }

    private void raiseIfDue(int cluster) {
        ClusterSummary crowd = clusters.get(cluster);
        LiveTrack track = tracks.get(cluster);
        long since = LiveTrack.since(track.id());
        long members = crowd.distinctIds() > 0 ? crowd.distinctIds() : crowd.size();
        if (end - since >= spec.get(ClusterOption.ALERT_AFTER).toMillis()
                && members >= spec.get(ClusterOption.ALERT_SIZE)) {
            Alert alert = raised(track.id(), since, track.peakSize(), crowd);
            open.add(new OpenAlert(alert, track.id(), Footprint.NONE));
            news.add(alert);
        }
    }

    private Alert raised(String track, long since, long peakSize, ClusterSummary crowd) {
        return new Alert(Alert.Event.RAISED, crowd.key(), track, start, end, since, end, peakSize, crowd);
    }

    private void clear(OpenAlert alert) {
        Alert last = alert.latest();
        news.add(new Alert(
                Alert.Event.CLEARED,
                last.key(),
                last.track(),
                start,
                end,
                last.since(),
                last.until(),
                last.peakSize(),
                last.crowd()));
    }
}
