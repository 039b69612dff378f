package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The points of one call to a device: one batch of the user's, or several, laid more than eps apart along an added axis.
 *
 * @param rules the parameters of each of those
 */
@SuppressWarnings("ArrayRecordComponent")
public record Batch(Axes axes, double[] coordinates, int @Nullable [] weights, List<DbscanParameters> rules) {
    /** The most batches in one call. */
    public static final int MOST_JOINED = 4096;

    /** From one of them to the next, once the greatest radius is scaled into 1..2. */
    public static final int KEY_STEP = 4;

    /** A radius this much smaller than the greatest still has a square that float32 holds well. */
    private static final double LEAST_RADIUS_SHARE = 0x1p-30;

    /** Each point of a sample is a cache miss, so even a block as small as this is worth a core. */
    private static final int SAMPLE_BLOCK = 1024;

    public static Batch of(Points points, DbscanParameters parameters) {
        return new Batch(new Axes(points.space(), false), points.coordinates(), points.weights(), List.of(parameters));
    }

    /** Whether their parameters allow one call. */
    public static boolean canJoin(List<Request> requests) {
        DoubleSummaryStatistics radii =
                requests.stream().mapToDouble(Request::radius).summaryStatistics();
        return radii.getMin() >= radii.getMax() * LEAST_RADIUS_SHARE
                && requests.stream()
                                .map(request -> request.parameters().borders())
                                .distinct()
                                .count()
                        == 1;
    }

    /** The power of two that brings a radius into 1..2. */
    public static double scaleFor(double radius) {
        return Math.scalb(1.0, -Math.getExponent(radius));
    }

    /**
     * Within a part the added axis adds exactly 0 to a distance, so each gets the labels that it would get alone. The
     * axis comes first, so each part's clusters are numbered in one run.
     */
    public static Batch joining(List<Request> requests) {
        List<Points> parts = requests.stream().map(Request::points).toList();
        double step = KEY_STEP
                / scaleFor(requests.stream().mapToDouble(Request::radius).max().orElseThrow());
        Axes axes = new Axes(parts.get(0).space(), true);
        int count = parts.stream().mapToInt(Points::count).sum();
        int given = axes.space().dimensions();
        double[] coordinates = new double[count * axes.inputs()];
        int[] weights = parts.stream().anyMatch(part -> part.weights() != null) ? new int[count] : null;
        int point = 0;
        for (int number = 0; number < parts.size(); number++) {
            Points part = parts.get(number);
            double[] own = part.coordinates();
            int[] ownWeights = part.weights();
            for (int i = 0, size = part.count(); i < size; i++, point++) {
                coordinates[point * (given + 1)] = step * number;
                for (int axis = 0; axis < given; axis++) {
                    coordinates[point * (given + 1) + 1 + axis] = own[i * given + axis];
                }
                if (weights != null) {
                    weights[point] = ownWeights == null ? 1 : ownWeights[i];
                }
            }
        }
        return new Batch(
                axes,
                coordinates,
                weights,
                requests.stream().map(Request::parameters).toList());
    }

    /** Undoes {@link #joining} for the labels. */
    public static List<Clustering> part(int[] labels, List<Request> parts, String device) {
        List<Clustering> answers = new ArrayList<>(parts.size());
        int point = 0;
        int firstCluster = 0;
        for (Request part : parts) {
            int[] own = Arrays.copyOfRange(labels, point, point + part.points().count());
            int greatest = -1;
            for (int i = 0; i < own.length; i++) {
                own[i] -= own[i] < 0 ? 0 : 2 * firstCluster;
                greatest = Math.max(greatest, own[i]);
            }
            int clusters = Labels.clusterOf(greatest) + 1;
            answers.add(new Labels(own, clusters, device));
            point += own.length;
            firstCluster += clusters;
        }
        return answers;
    }

    public int count() {
        return coordinates.length / axes.inputs();
    }

    /** The greatest eps and minPoints of its parts. */
    public DbscanParameters widest() {
        return rules.stream()
                .reduce((a, b) -> new DbscanParameters(
                        Math.max(a.eps(), b.eps()), Math.max(a.minPoints(), b.minPoints()), a.borders()))
                .orElseThrow();
    }

    /** The greatest eps, as a distance between places. */
    public double radius() {
        return rules.stream()
                .mapToDouble(rule -> MetricCoordinates.radius(axes.space(), rule.eps()))
                .max()
                .orElseThrow();
    }

    /** Writes the place of a point into a slot of an array of places. */
    public void copyPlace(int point, double[] places, int slot) {
        int from = point * axes.inputs();
        int to = slot * axes.places();
        System.arraycopy(coordinates, from, places, to, axes.inputs());
        if (axes.space().isGps()) {
            int key = axes.keyed() ? 1 : 0;
            MetricCoordinates.project(coordinates, from + key, axes.space().dimensions(), places, to + key);
        }
    }

    /** One index from each stretch of the input, at random, so that a feed with a period can't bias a sample. Two may be the same. */
    public int[] sampleIndexes(int most) {
        int count = count();
        int[] indexes = new int[Math.min(count, most)];
        double stretch = (double) count / indexes.length;
        SplittableRandom random = new SplittableRandom(count);
        for (int slot = 0; slot < indexes.length; slot++) {
            indexes[slot] = Math.min(count - 1, (int) ((slot + random.nextDouble()) * stretch));
        }
        return indexes;
    }

    public double[] placesOf(int[] indexes) {
        double[] places = new double[indexes.length * axes.places()];
        Blocks.forEach(indexes.length, SAMPLE_BLOCK, (from, to) -> {
            for (int slot = from; slot < to; slot++) {
                copyPlace(indexes[slot], places, slot);
            }
        });
        return places;
    }
}
