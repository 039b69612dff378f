package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import java.util.Arrays;

/** The first round of a summary: the mean of a cluster's places. */
public final class Centroid {
    /** One shard's part of it. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Part(String shard, int cluster, long count, double[][] sums) {}

    private final Space space;
    private final ExactSum[] sums;
    private long count;

    Centroid(Space space) {
        this.space = space;
        sums = new ExactSum[MetricCoordinates.dimensions(space)];
        Arrays.setAll(sums, axis -> new ExactSum());
    }

    void add(double[] position) {
        double[] place = MetricCoordinates.of(space, position);
        for (int axis = 0; axis < sums.length; axis++) {
            sums[axis].add(place[axis]);
        }
        count++;
    }

    void add(Part part) {
        for (int axis = 0; axis < sums.length; axis++) {
            Arrays.stream(part.sums()[axis]).forEach(sums[axis]::addPart);
        }
        count += part.count();
    }

    Part part(String shard, int cluster) {
        return new Part(
                shard, cluster, count, Arrays.stream(sums).map(ExactSum::parts).toArray(double[][]::new));
    }

    double[] position() {
        double[] mean = Arrays.stream(sums).mapToDouble(sum -> sum.mean(count)).toArray();
        if (!space.isGps()) {
            return mean;
        }
        return new double[] {
            Math.toDegrees(StrictMath.atan2(mean[0], StrictMath.hypot(mean[1], mean[2]))),
            Math.toDegrees(StrictMath.atan2(mean[2], mean[1]))
        };
    }
}
