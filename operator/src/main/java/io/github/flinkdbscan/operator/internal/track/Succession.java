package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.operator.Track;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The tracking rule. A new cluster's <i>source</i> is the earlier one that it overlaps most, and an earlier cluster's
 * <i>heir</i> is the new one that overlaps it most; a tie goes to the lower cluster number. A track goes on where the
 * two choose each other.
 */
final class Succession {
    final List<Track> tracks = new ArrayList<>();

    /** The tracks that ended, each with the one that it went into, if any. */
    final Map<String, Optional<String>> ended = new LinkedHashMap<>();

    /** Takes the earlier clusters' tracks and the new clusters' overlaps with them, both in cluster order. */
    Succession(List<String> earlier, List<Map<Integer, Integer>> overlaps, long window) {
        int[] heirs = new int[earlier.size()];
        int[] heirShares = new int[earlier.size()];
        for (int cluster = 0; cluster < overlaps.size(); cluster++) {
            for (Map.Entry<Integer, Integer> overlap : overlaps.get(cluster).entrySet()) {
                if (overlap.getValue() > heirShares[overlap.getKey()]) {
                    heirShares[overlap.getKey()] = overlap.getValue();
                    heirs[overlap.getKey()] = cluster;
                }
            }
        }
        for (int cluster = 0; cluster < overlaps.size(); cluster++) {
            int self = cluster;
            List<Integer> ranked = overlaps.get(cluster).entrySet().stream()
                    .sorted(Map.Entry.<Integer, Integer>comparingByValue()
                            .reversed()
                            .thenComparing(Map.Entry.comparingByKey()))
                    .map(Map.Entry::getKey)
                    .toList();
            List<String> from = ranked.stream()
                    .filter(old -> old.equals(ranked.get(0)) || heirs[old] == self)
                    .map(earlier::get)
                    .toList();
            boolean goesOn = !ranked.isEmpty() && heirs[ranked.get(0)] == cluster;
            Track.Event event = from.isEmpty()
                    ? Track.Event.BORN
                    : from.size() > 1 ? Track.Event.MERGED : goesOn ? Track.Event.CONTINUED : Track.Event.SPLIT;
            tracks.add(new Track(goesOn ? from.get(0) : Instant.ofEpochMilli(window) + "#" + cluster, event, from));
        }
        for (int old = 0; old < earlier.size(); old++) {
            Optional<String> into = heirShares[old] == 0
                    ? Optional.empty()
                    : Optional.of(tracks.get(heirs[old]).id());
            if (!into.equals(Optional.of(earlier.get(old)))) {
                ended.put(earlier.get(old), into);
            }
        }
    }
}
