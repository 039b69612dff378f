package io.github.flinkdbscan.jobs.tune;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.tools.KDistances;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.jobs.report.Records;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A suggestion for eps, with its neighbours.
 *
 * @param trials in rising order of eps
 * @param scale that by which the points were divided; empty for none
 * @param epsByKey a suggestion for each key that has enough points for one
 */
public record Tuning(
        int windows,
        long points,
        double knee,
        List<Trial> trials,
        Trial suggested,
        List<Double> scale,
        SortedMap<String, BigDecimal> epsByKey) {
    /** Values from half the knee to half as much again as it, each about 7% above the last. */
    private static final double STEP = 1.07;

    private static final int STEPS_BELOW = 10;
    private static final int STEPS_ABOVE = 6;
    private static final int SHOWN_EACH_SIDE = 4;

    /** A key with fewer distances than this shows no knee. */
    private static final int LEAST_CURVE = 20;

    /** What one eps gives on the sampled windows. */
    public record Trial(BigDecimal eps, long clusters, long noise) {}

    /** With no scale given, one is suggested where the axes are unlike. The specification's eps plays no part. */
    public static Tuning of(Records<Reading> readings, ClusterSpec spec, DbscanEngine engine) throws IOException {
        List<Double> given = spec.get(ClusterOption.SCALE);
        WindowSample sample = new WindowSample(spec.windows(), spec.latestPerId(), WindowSample.ENOUGH_POINTS);
        KeySamples keys = new KeySamples(spec);
        readings.forEach(reading -> {
            sample.add(reading);
            keys.add(reading);
        });
        List<Double> scale = !given.isEmpty()
                ? given
                : Spreads.suggested(sample.windows(
                        spec.toBuilder().set(ClusterOption.WITHIN, null).build()));
        ClusterSpec scaled = spec.toBuilder()
                .set(ClusterOption.SCALE, scale.isEmpty() ? null : scale)
                .build();
        int minPoints = spec.parameters().minPoints();
        Tuning all = of(sample.windows(scaled), minPoints, engine);
        SortedMap<String, BigDecimal> epsByKey = new TreeMap<>();
        keys.byKey().forEach((key, own) -> {
            List<Points> windows = own.windows(scaled);
            double[] curve = curveOf(windows, minPoints);
            if (curve.length >= LEAST_CURVE && curve[curve.length - 1] > 0) {
                epsByKey.put(
                        key, of(windows, curve, minPoints, engine).suggested.eps());
            }
        });
        return new Tuning(all.windows, all.points, all.knee, all.trials, all.suggested, scale, epsByKey);
    }

    /** With a minPoints of 1 every point is core at any eps, so the nearest other point is what tells. */
    private static double[] curveOf(List<Points> windows, int minPoints) {
        return KDistances.of(windows, Math.max(2, minPoints));
    }

    static Tuning of(List<Points> windows, int minPoints, DbscanEngine engine) throws IOException {
        if (windows.isEmpty()) {
            throw new IOException("no record is usable");
        }
        double[] curve = curveOf(windows, minPoints);
        if (curve.length == 0 || curve[curve.length - 1] == 0) {
            throw new IOException(
                    curve.length == 0
                            ? "no sampled window has " + Math.max(2, minPoints)
                                    + (windows.get(0).space().conditions().isEmpty()
                                            ? " points; give a longer --window"
                                            : " points that meet the conditions; give a wider --within")
                                    + " or a smaller --min-points"
                            : "every point lies on enough others to be core at any eps");
        }
        return of(windows, curve, minPoints, engine);
    }

    private static Tuning of(List<Points> windows, double[] curve, int minPoints, DbscanEngine engine) {
        double knee = KDistances.knee(curve);
        List<Trial> trials = IntStream.rangeClosed(-STEPS_BELOW, STEPS_ABOVE)
                .mapToObj(step -> rounded(knee * Math.pow(STEP, step)))
                .distinct()
                .map(eps -> trial(windows, eps, minPoints, engine))
                .toList();
        int best = steadiest(trials, knee);
        return new Tuning(
                windows.size(),
                windows.stream().mapToLong(Points::count).sum(),
                knee,
                trials.subList(
                        Math.max(0, best - SHOWN_EACH_SIDE), Math.min(trials.size(), best + SHOWN_EACH_SIDE + 1)),
                trials.get(best),
                List.of(),
                new TreeMap<>());
    }

    /**
     * The knee tends to lie where clusters have begun to fuse. So this takes the value around which their number changes
     * least, with a pull towards just below the knee, and a penalty for fewer than two clusters.
     */
    private static int steadiest(List<Trial> trials, double knee) {
        return IntStream.range(1, trials.size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(i -> {
                    double clusters = trials.get(i).clusters();
                    double change = (Math.abs(trials.get(i - 1).clusters() - clusters)
                                    + Math.abs(trials.get(i + 1).clusters() - clusters))
                            / Math.max(1, clusters);
                    return change
                            + 0.5 * Math.abs(Math.log(trials.get(i).eps().doubleValue() / (0.9 * knee)))
                            + (clusters < 2 ? 1 : 0);
                }))
                .orElse(0);
    }

    private static Trial trial(List<Points> windows, BigDecimal eps, int minPoints, DbscanEngine engine) {
        long clusters = 0;
        long noise = 0;
        for (Points window : windows) {
            Clustering answer = engine.cluster(window, new DbscanParameters(eps.doubleValue(), minPoints));
            clusters += answer.clusterCount();
            noise += answer.noiseCount();
        }
        return new Trial(eps, clusters, noise);
    }

    /** To two significant digits, or to a half of the second where a step would be lost otherwise. */
    private static BigDecimal rounded(double value) {
        BigDecimal two = BigDecimal.valueOf(value).round(new MathContext(2));
        BigDecimal halves =
                BigDecimal.valueOf(2 * value).round(new MathContext(2)).divide(BigDecimal.valueOf(2));
        return (two.unscaledValue().intValue() < 15 ? halves : two).stripTrailingZeros();
    }
}
