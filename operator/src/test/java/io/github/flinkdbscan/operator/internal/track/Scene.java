package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.Tracking;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.internal.area.AreaIndex;
import io.github.flinkdbscan.operator.internal.summary.Described;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One key's tracks and alerts over scripted windows of a second each. A letter is a vehicle, and a word a cluster. */
final class Scene {
    final List<Alert> alerts = new ArrayList<>();
    final List<String> events = new ArrayList<>();
    List<LiveTrack> tracks = List.of();
    List<OpenAlert> open = List.of();

    private final ClusterSpec spec;
    private long window;

    Scene(int gap, int after, int size) {
        spec = ClusterSpec.builder(Space.sensors(1))
                .set(ClusterOption.WINDOW, Windows.of(Duration.ofSeconds(1)))
                .set(ClusterOption.EPS, 1.0)
                .set(ClusterOption.MIN_POINTS, 1)
                .set(ClusterOption.IDS, true)
                .set(ClusterOption.TRACK, Tracking.IDS)
                .set(ClusterOption.TRACK_GAP, Duration.ofSeconds(gap))
                .set(ClusterOption.ALERT_AFTER, Duration.ofSeconds(after))
                .set(ClusterOption.ALERT_SIZE, size)
                .build();
    }

    Scene play(String... windows) {
        for (String words : windows) {
            List<Described> clusters = new ArrayList<>();
            for (String word : words.isBlank() ? new String[0] : words.strip().split(" +")) {
                int size = word.length();
                clusters.add(new Described(
                        new ClusterSummary(
                                null,
                                window,
                                window + 1000,
                                clusters.size(),
                                size,
                                size,
                                size,
                                List.of(0.0),
                                0,
                                List.of(),
                                List.of(),
                                null),
                        new Footprint(word.split(""), new long[0])));
            }
            TrackStep step = new TrackStep(spec, null, window, tracks, clusters);
            SummaryDetails details = new SummaryDetails(new AreaIndex(List.of()), true);
            AlertStep alerting = new AlertStep(
                    spec,
                    window,
                    IntStream.range(0, clusters.size())
                            .mapToObj(i -> details.of(clusters.get(i), step.tracks.get(i)))
                            .toList(),
                    step.alive);
            alerting.run(open, tracks, step.ends);
            step.tracks.forEach(track -> events.add(window / 1000 + " " + shortId(track.id()) + " " + track.event()));
            step.ends.forEach(end -> events.add(window / 1000 + " " + shortId(end.track()) + " ended"));
            alerts.addAll(alerting.news);
            tracks = step.alive;
            open = alerting.open;
            window += 1000;
        }
        return this;
    }

    /** As "window event track members", and for one that is cleared its span and peak. */
    List<String> news() {
        return alerts.stream()
                .map(alert -> alert.windowStart() / 1000 + " " + alert.event() + " " + shortId(alert.track()) + " "
                        + String.join("", alert.crowd().members())
                        + (alert.event() == Alert.Event.RAISED
                                ? ""
                                : " " + alert.since() / 1000 + ".." + alert.until() / 1000 + " peak "
                                        + alert.peakSize()))
                .toList();
    }

    private static String shortId(String track) {
        return LiveTrack.since(track) / 1000 + track.substring(track.indexOf('#'));
    }
}
