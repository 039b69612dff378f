package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/** What each stage of {@link SummaryStages} makes of a window. Every list is in cluster order, so a restore repeats it. */
public final class Rounds {
    private Rounds() {}

    public static List<Described> describeWhole(Settings<?> settings, StoredWindow<Member> window) throws Exception {
        Map<Integer, Extent> extents = new HashMap<>();
        centroids(settings, window)
                .forEach((cluster, centroid) ->
                        extents.put(cluster, new Extent(settings, Stages.keyIn(window.key()), centroid.position())));
        measure(window, extents);
        return listOf(extents, (cluster, extent) -> extent.describe(window.start(), cluster));
    }

    public static List<Centroid.Part> sumShard(Settings<?> settings, StoredWindow<Member> window) throws Exception {
        return listOf(centroids(settings, window), (cluster, centroid) -> centroid.part(window.key(), cluster));
    }

    /** Answers each shard that holds some of the cluster. */
    public static List<Member> mergeSums(Settings<?> settings, StoredWindow<Centroid.Part> window) throws Exception {
        Centroid centroid = new Centroid(settings.spec().space());
        window.forEach(centroid::add);
        double[] position = centroid.position();
        List<Member> news = new ArrayList<>();
        window.forEach(part -> news.add(new Member(part.shard(), part.cluster(), position, false, null, true)));
        return news;
    }

    public static List<Extent.Part> measureShard(Settings<?> settings, StoredWindow<Member> window) throws Exception {
        Map<Integer, Extent> extents = new HashMap<>();
        window.forEach(member -> {
            if (member.centroid()) {
                extents.put(member.cluster(), new Extent(settings, Stages.keyIn(window.key()), member.position()));
            }
        });
        measure(window, extents);
        return listOf(extents, (cluster, extent) -> extent.part(cluster));
    }

    public static List<Described> mergeExtents(Settings<?> settings, StoredWindow<Extent.Part> window)
            throws Exception {
        Extent.Part first = window.records(0).get(0);
        Extent extent = new Extent(settings, first.key(), first.centroid());
        window.forEach(extent::add);
        return List.of(extent.describe(window.start(), first.cluster()));
    }

    private static Map<Integer, Centroid> centroids(Settings<?> settings, StoredWindow<Member> window)
            throws Exception {
        Map<Integer, Centroid> centroids = new HashMap<>();
        window.forEach(member -> centroids
                .computeIfAbsent(
                        member.cluster(),
                        cluster -> new Centroid(settings.spec().space()))
                .add(member.position()));
        return centroids;
    }

    private static void measure(StoredWindow<Member> window, Map<Integer, Extent> extents) throws Exception {
        window.forEach(member -> {
            if (!member.centroid()) {
                Objects.requireNonNull(extents.get(member.cluster()))
                        .add(member.position(), member.core(), member.id());
            }
        });
    }

    private static <V, R> List<R> listOf(Map<Integer, V> byCluster, BiFunction<Integer, V, R> result) {
        return byCluster.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(entry -> result.apply(entry.getKey(), entry.getValue()))
                .toList();
    }
}
