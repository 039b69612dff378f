package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.internal.Batch;
import io.github.flinkdbscan.engine.internal.Conditions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The float32 view of a batch: centred on the sample's median, and scaled by a power of two to an eps near 1. */
final class Filter {
    /** Beyond this many eps from the centre, the margin of {@code distance.cl} is over a thirtieth of eps. */
    private static final double SHARP_RANGE = 1 << 17;

    private static final int MEDIAN_SAMPLE = 63;

    final double[] origin;
    final double scale;
    final double radius;
    /** How many times the usual margin and float64 checks are put up with; see {@link Float64Rate}. */
    final int patience;

    private final Batch batch;
    private final Conditions conditions;
    private final boolean sharp;

    Filter(Batch batch, int patience) {
        this.patience = patience;
        this.batch = batch;
        conditions = new Conditions(batch.axes());
        radius = batch.radius();
        scale = Batch.scaleFor(radius);
        int dimensions = batch.axes().places();
        double[] sample = batch.placesOf(batch.sampleIndexes(MEDIAN_SAMPLE));
        double[] values = new double[sample.length / dimensions];
        double[] norms = new double[values.length];
        origin = new double[dimensions];
        // The kernels read a batch's number from the added axis, and wrap angles at a full turn, so both keep their
        // zero.
        for (int axis = batch.axes().keyed() ? 1 : 0; axis < dimensions; axis++) {
            boolean ofPosition = axis < conditions.firstAxis;
            if (!ofPosition && conditions.isAngle(axis)) {
                continue;
            }
            for (int i = 0; i < values.length; i++) {
                values[i] = sample[i * dimensions + axis];
            }
            origin[axis] = Arrays.stream(values).sorted().toArray()[values.length / 2];
            for (int i = 0; ofPosition && i < values.length; i++) {
                norms[i] += Math.abs(values[i] - origin[axis]);
            }
        }
        Arrays.sort(norms);
        sharp = norms[norms.length * 7 / 8] < radius * SHARP_RANGE * patience;
    }

    /** Whether float32 resolves eps for most of the sample. It only predicts speed. */
    boolean isSharp() {
        return sharp;
    }

    double toCoord(double place, int axis) {
        return axis < conditions.firstAxis
                ? Math.max(-1e18, Math.min(1e18, (place - origin[axis]) * scale))
                : Math.max(-1e37, Math.min(1e37, place - origin[axis]));
    }

    List<ConditionFilter> conditions(boolean wide) {
        return IntStream.range(conditions.firstAxis, conditions.axes())
                .mapToObj(axis -> wide
                        ? ConditionFilter.wide(conditions, axis, radius)
                        : ConditionFilter.narrow(batch, conditions, axis, origin[axis], radius * scale))
                .toList();
    }
}
