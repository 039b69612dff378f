package io.github.flinkdbscan.engine;

import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A checked batch of points. It shares the caller's arrays, which must not change while it is in use. */
public final class Points {
    /** The most points in one batch: eight coordinates of each must fit one Java array. */
    public static final int MAX_COUNT = 250_000_000;

    private final Space space;
    private final double[] coordinates;
    private final int @Nullable [] weights;

    private Points(Space space, double[] coordinates, int @Nullable [] weights) {
        this.space = space;
        this.coordinates = coordinates;
        this.weights = weights;
    }

    /** Points of weight 1, with their coordinates one point after another. */
    public static Points of(Space space, double[] coordinates) {
        return of(space, coordinates, null);
    }

    /** Points with a weight from 1 for each, or with none if {@code weights} is null. */
    public static Points of(Space space, double[] coordinates, int @Nullable [] weights) {
        int dimensions = space.dimensions();
        int count = coordinates.length / dimensions;
        if (coordinates.length % dimensions != 0) {
            throw new IllegalArgumentException(
                    coordinates.length + " coordinates are no whole number of " + space + " points");
        }
        if (count > MAX_COUNT) {
            throw new IllegalArgumentException(count + " points are more than the " + MAX_COUNT + " of one batch");
        }
        if (weights != null && weights.length != count) {
            throw new IllegalArgumentException("there are " + weights.length + " weights for " + count + " points");
        }
        Blocks.forEach(count, (from, to) -> {
            if (Ranges.allFit(space, coordinates, from, to)
                    && (weights == null || Arrays.stream(weights, from, to).allMatch(weight -> weight >= 1))) {
                return;
            }
            for (int point = from; point < to; point++) {
                String problem = weights != null && weights[point] < 1
                        ? "weight " + weights[point] + " is below 1"
                        : Ranges.problemWith(space, coordinates, point * dimensions);
                if (problem != null) {
                    throw new IllegalArgumentException("point " + point + ": " + problem);
                }
            }
        });
        return new Points(space, Ranges.withAnglesWrapped(space, coordinates), weights);
    }

    /** What the coordinates mean. */
    public Space space() {
        return space;
    }

    /** How many points there are. */
    public int count() {
        return coordinates.length / space.dimensions();
    }

    /** The shared array of coordinates, one point after another; or a copy, if angles had to be brought into 0..360. */
    public double[] coordinates() {
        return coordinates;
    }

    /** The shared array of weights, or null if every weight is 1. */
    public int @Nullable [] weights() {
        return weights;
    }
}
