package io.github.flinkdbscan.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Decides which way an edge goes whose ends are over 180 degrees apart. By RFC 7946 it is straight on the map, and so the long way round.
 * But many files step from 179 to -179 over the antimeridian without a cut, and mean the short way.
 */
final class WideEdges {

    /** In degrees of longitude. A step over the antimeridian is seldom longer. */
    private static final double SHORT_STEP = 45;

    /** A box over the antimeridian is seldom this many times as tall as it is wide. */
    private static final double TALL = 4;

    private WideEdges() {}

    /** The ring with a corner in the middle of each edge that goes the long way, so that every edge then goes the short way. */
    static double[][] split(double[][] ring) {
        double longestStep = 0;
        double area = 0;
        for (int i = 0; i < ring.length; i++) {
            double[] next = ring[(i + 1) % ring.length];
            longestStep =
                    isWide(ring[i], next) ? Math.max(longestStep, 360 - Math.abs(next[0] - ring[i][0])) : longestStep;
            area += ring[i][0] * next[1] - next[0] * ring[i][1];
        }
        if (longestStep == 0 || goesTheShortWay(ring, longestStep, area)) {
            return ring;
        }
        List<double[]> corners = new ArrayList<>();
        for (int i = 0; i < ring.length; i++) {
            double[] next = ring[(i + 1) % ring.length];
            corners.add(ring[i]);
            if (isWide(ring[i], next)) {
                corners.add(new double[] {(ring[i][0] + next[0]) / 2, (ring[i][1] + next[1]) / 2});
            }
        }
        return corners.toArray(double[][]::new);
    }

    /** An edge from -180 to 180 is plain without a choice: it has no length, or is the side of a band round the Earth. */
    private static boolean isWide(double[] from, double[] to) {
        double step = Math.abs(to[0] - from[0]);
        return step > 180 && step < 360;
    }

    /** Takes twice the ring's area on the map, which is positive if it turns anticlockwise there, as RFC 7946 has an outer ring do. */
    private static boolean goesTheShortWay(double[][] ring, double step, double area) {
        DoubleSummaryStatistics latitudes =
                Arrays.stream(ring).mapToDouble(corner -> corner[1]).summaryStatistics();
        double height = latitudes.getMax() - latitudes.getMin();
        if (height == 0
                || Arrays.stream(ring)
                                .map(corner -> List.of(corner[0], corner[1]))
                                .distinct()
                                .limit(5)
                                .count()
                        > 4) {
            // A ring along one parallel can only go round a pole. An outline with many corners has short edges.
            return height == 0 || step <= SHORT_STEP;
        }
        // A box has the same corners either way, so its shape and its direction must agree.
        boolean small = step <= SHORT_STEP && height <= Math.max(SHORT_STEP, TALL * step);
        if (small != area < 0) {
            throw new IllegalArgumentException(
                    "an edge spans more than 180 degrees of longitude, and could go either way round the Earth;"
                            + " add a corner in the middle of each such edge, such as at longitude 0 or 180");
        }
        return small;
    }
}
