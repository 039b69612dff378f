package io.github.flinkdbscan.engine.testing;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** The definition, read literally and in quadratic time. It shares no code with the engines. */
public final class BruteForce {
    private final Points points;
    private final DbscanParameters parameters;
    private final double[][] rows;
    private final List<Condition> conditions;
    private final int axes;

    private BruteForce(Points points, DbscanParameters parameters) {
        this.points = points;
        this.parameters = parameters;
        int width = points.space().dimensions();
        rows = new double[points.count()][];
        // Adding zero turns -0 into 0, so that Arrays.compare compares as numbers.
        Arrays.setAll(
                rows,
                i -> Arrays.stream(points.coordinates(), i * width, (i + 1) * width)
                        .map(x -> x + 0.0)
                        .toArray());
        conditions = points.space().conditions();
        axes = width - conditions.size();
    }

    /** One label for each point, such as {@code CORE 0} or {@code NOISE -1}. */
    public static List<String> labels(Points points, DbscanParameters parameters) {
        return new BruteForce(points, parameters).label();
    }

    /** An engine's answer in the same form. */
    public static List<String> labels(Clustering clustering, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> clustering.role(i) + " " + clustering.cluster(i))
                .toList();
    }

    private List<String> label() {
        Comparator<Integer> smaller = (a, b) -> Arrays.compare(rows[a], rows[b]);
        List<Integer> cores = IntStream.range(0, rows.length)
                .filter(this::isCore)
                .boxed()
                .sorted(smaller)
                .toList();
        int[] clusters = new int[rows.length];
        Arrays.fill(clusters, -1);
        int next = 0;
        for (int seed : cores) {
            if (clusters[seed] < 0) {
                flood(seed, next++, cores, clusters);
            }
        }
        return IntStream.range(0, rows.length)
                .mapToObj(i -> clusters[i] >= 0
                        ? "CORE " + clusters[i]
                        : cores.stream()
                                .filter(core -> parameters.borders() && areNeighbours(i, core))
                                .min(Comparator.<Integer>comparingDouble(core -> measure(i, core))
                                        .thenComparing(smaller))
                                .map(core -> "BORDER " + clusters[core])
                                .orElse("NOISE -1"))
                .toList();
    }

    private boolean isCore(int point) {
        int[] weights = points.weights();
        long sum = 0;
        for (int other = 0; other < rows.length && sum < parameters.minPoints(); other++) {
            sum += !areNeighbours(point, other) ? 0 : weights == null ? 1 : weights[other];
        }
        return sum >= parameters.minPoints();
    }

    private void flood(int seed, int cluster, List<Integer> cores, int[] clusters) {
        Deque<Integer> open = new ArrayDeque<>(List.of(seed));
        clusters[seed] = cluster;
        while (!open.isEmpty()) {
            int point = open.pop();
            for (int other : cores) {
                if (clusters[other] < 0 && areNeighbours(point, other)) {
                    clusters[other] = cluster;
                    open.push(other);
                }
            }
        }
    }

    private boolean areNeighbours(int a, int b) {
        for (int i = 0; i < conditions.size(); i++) {
            double gap = Math.abs(rows[a][axes + i] - rows[b][axes + i]);
            if ((conditions.get(i).angular() ? Math.min(gap, 360 - gap) : gap)
                    > conditions.get(i).limit()) {
                return false;
            }
        }
        // A degree of latitude is over 111 km, which spares most pairs the trigonometry.
        if (points.space().isGps() && Math.abs(rows[a][0] - rows[b][0]) * 111_000 > parameters.eps()) {
            return false;
        }
        return measure(a, b) <= (points.space().isGps() ? parameters.eps() : parameters.eps() * parameters.eps());
    }

    /** Haversine metres for GPS, and the squared distance otherwise. */
    private double measure(int a, int b) {
        double[] p = rows[a];
        double[] q = rows[b];
        if (points.space().isGps()) {
            double h = Math.pow(Math.sin(Math.toRadians(p[0] - q[0]) / 2), 2)
                    + Math.cos(Math.toRadians(p[0]))
                            * Math.cos(Math.toRadians(q[0]))
                            * Math.pow(Math.sin(Math.toRadians(p[1] - q[1]) / 2), 2);
            return 2 * 6_371_008.8 * Math.asin(Math.sqrt(Math.min(1, h)));
        }
        double sum = 0;
        for (int axis = 0; axis < axes; axis++) {
            sum += (p[axis] - q[axis]) * (p[axis] - q[axis]);
        }
        return sum;
    }
}
