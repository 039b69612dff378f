package io.github.flinkdbscan.engine.tools;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Conditions;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.engine.internal.Sphere;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The k-distance curve: for sampled points, the least eps at which each would be core. */
public final class KDistances {
    private static final int MAX_QUERIES = 8_000;

    /** Each query scans its window, so large windows get fewer. */
    private static final double MAX_COMPARISONS = 4e8;

    private KDistances() {}

    /** The distances in rising order, without the points that no eps would make core. They are metres for GPS. */
    public static double[] of(List<Points> windows, int minPoints) {
        double points = windows.stream().mapToDouble(Points::count).sum();
        double squares = windows.stream()
                .mapToDouble(window -> Math.pow(window.count(), 2))
                .sum();
        double share = Math.min(MAX_QUERIES / points, Math.max(200 / points, MAX_COMPARISONS / squares));
        SplittableRandom random = new SplittableRandom(1);
        DoubleStream.Builder all = DoubleStream.builder();
        for (Points window : windows) {
            Conditions conditions = new Conditions(window.space());
            double[] places = MetricCoordinates.of(window);
            // A chord is as good as the arc for a suggestion.
            double unit = window.space().isGps() ? Sphere.RADIUS_METRES : 1;
            int[] queries = IntStream.range(0, window.count())
                    .filter(point -> random.nextDouble() < share)
                    .toArray();
            Arrays.stream(queries)
                    .parallel()
                    .mapToDouble(query -> unit * distance(places, conditions, window.weights(), query, minPoints))
                    .forEachOrdered(all);
        }
        return all.build().filter(Double::isFinite).sorted().toArray();
    }

    /**
     * The point of the curve that lies farthest below the line between its ends. The top is cut off first, since a few
     * strays would otherwise pull the knee up to them. The curve must have a distance above 0.
     */
    public static double knee(double[] sorted) {
        double[] curve = Arrays.stream(sorted).filter(distance -> distance > 0).toArray();
        int last = Math.max(0, (int) Math.ceil(0.99 * curve.length) - 1);
        // A long tail is noise that thins out without end, and says nothing of the clusters.
        while (curve[last] > 8 * curve[curve.length / 2]) {
            last--;
        }
        int knee = last;
        double deepest = 0;
        for (int i = 0; i < last; i++) {
            double depth = curve[0] + (curve[last] - curve[0]) * i / last - curve[i];
            if (depth > deepest) {
                deepest = depth;
                knee = i;
            }
        }
        return curve[knee];
    }

    private record Near(double squared, int weight) {}

    private static double distance(
            double[] places, Conditions conditions, int @Nullable [] weights, int query, int minPoints) {
        int dimensions = conditions.axes();
        PriorityQueue<Near> nearest =
                new PriorityQueue<>(Comparator.comparingDouble(Near::squared).reversed());
        long weight = 0;
        double bound = Double.POSITIVE_INFINITY;
        for (int point = 0; point < places.length / dimensions; point++) {
            double squared = 0;
            for (int axis = 0; axis < conditions.firstAxis; axis++) {
                double difference = places[point * dimensions + axis] - places[query * dimensions + axis];
                squared += difference * difference;
            }
            if (squared < bound && conditions.areMet(places, point * dimensions, query * dimensions)) {
                Near near = new Near(squared, weights == null ? 1 : weights[point]);
                nearest.add(near);
                for (weight += near.weight(); weight - nearest.element().weight() >= minPoints; ) {
                    weight -= nearest.remove().weight();
                }
                bound = weight >= minPoints ? nearest.element().squared() : bound;
            }
        }
        return Math.sqrt(bound);
    }
}
