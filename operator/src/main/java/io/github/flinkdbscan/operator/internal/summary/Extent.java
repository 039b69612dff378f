package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.engine.internal.Sphere;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.track.Footprint;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The second round of a summary: all that needs the centroid first, and the counts. No part of it depends on order. */
public final class Extent {
    /**
     * One shard's part of it.
     *
     * @param reach the greatest distance between a place and the centroid's
     * @param box the least and greatest values; for GPS of the latitude, and the longitude as near the centroid's as it goes
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Part(
            String key,
            int cluster,
            double[] centroid,
            long size,
            long cores,
            long ids,
            double reach,
            double[] box,
            double[] corners,
            Footprint footprint) {}

    private final Settings<?> settings;
    private final String key;
    private final double[] centroid;
    private final double[] centroidPlace;
    private final double[] box;
    private final Hull hull = new Hull();
    private final Footprint.Builder footprint;
    private long size;
    private long cores;
    private long idsElsewhere;
    private double reach;

    Extent(Settings<?> settings, String key, double[] centroid) {
        this.key = key;
        this.settings = settings;
        this.centroid = centroid;
        centroidPlace = placeOf(settings, centroid);
        footprint = new Footprint.Builder(settings, key);
        box = new double[2 * centroid.length];
        Arrays.setAll(box, i -> i < centroid.length ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    }

    private static double[] placeOf(Settings<?> settings, double[] position) {
        return MetricCoordinates.of(settings.spec().space(), settings.spec().scaled(position));
    }

    void add(double[] position, boolean core, @Nullable String id) {
        size++;
        cores += core ? 1 : 0;
        double[] place = placeOf(settings, position);
        double squared = 0;
        for (int axis = 0; axis < place.length; axis++) {
            squared += (place[axis] - centroidPlace[axis]) * (place[axis] - centroidPlace[axis]);
        }
        reach = Math.max(reach, Math.sqrt(squared));
        footprint.add(id, place);
        double[] flat = position;
        if (settings.spec().space().isGps()) {
            flat = new double[] {flat[0], flat[1] - 360 * Math.rint((flat[1] - centroid[1]) / 360)};
            hull.add(flat[1], flat[0]);
        }
        stretch(flat, 0);
    }

    void add(Part part) {
        size += part.size();
        cores += part.cores();
        idsElsewhere += part.ids();
        reach = Math.max(reach, part.reach());
        stretch(part.box(), 0);
        stretch(part.box(), centroid.length);
        for (int i = 0; i < part.corners().length; i += 2) {
            hull.add(part.corners()[i], part.corners()[i + 1]);
        }
        footprint.add(part.footprint());
    }

    private void stretch(double[] values, int offset) {
        for (int axis = 0; axis < centroid.length; axis++) {
            box[axis] = Math.min(box[axis], values[offset + axis]);
            box[centroid.length + axis] = Math.max(box[centroid.length + axis], values[offset + axis]);
        }
    }

    Part part(int cluster) {
        return new Part(
                key, cluster, centroid, size, cores, footprint.ownIds(), reach, box, hull.corners(), footprint.build());
    }

    Described describe(long window, int cluster) {
        double[] centre = centroid;
        double radius = reach;
        List<Double> bounds = listOf(box);
        List<List<Double>> outline = List.of();
        if (settings.spec().space().isGps()) {
            double angle = 2 * StrictMath.asin(Math.min(1, reach / 2));
            radius = angle * Sphere.RADIUS_METRES;
            if (box[0] == box[2] && box[1] == box[3]) {
                // The way through vectors and back would move a single position in its last digit.
                centre = new double[] {box[0], Hull.wrap(box[1])};
                radius = 0;
            }
            boolean roundPole = box[3] - box[1] > 180 && Math.abs(centroid[0]) + Math.toDegrees(angle) > 90;
            double south = roundPole && centroid[0] < 0 ? -90 : box[0];
            double north = roundPole && centroid[0] >= 0 ? 90 : box[2];
            bounds = roundPole
                    ? List.of(south, -180.0, north, 180.0)
                    : List.of(south, Hull.wrap(box[1]), north, Hull.wrap(box[3]));
            outline = roundPole ? Hull.band(south, north) : hull.outline();
        }
        ClusterSummary summary = new ClusterSummary(
                settings.fields().shown(key),
                settings.spec().windows().shownStart(window),
                settings.spec().windows().end(window),
                cluster,
                size,
                cores,
                footprint.ownIds() + idsElsewhere,
                listOf(centre),
                radius,
                bounds,
                outline,
                null);
        return new Described(summary, footprint.build());
    }

    private static List<Double> listOf(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
