package io.github.flinkdbscan.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides which way an edge goes whose ends are over 180 degrees apart. By RFC 7946 it is straight on the map, and so the long way round.
 * But many files step from 179 to -179 over the antimeridian without a cut, and mean the short way.
 */
final class WideEdges {

    /** In degrees of longitude. A step over the antimeridian is seldom longer. */
    private static final double SHORT_STEP = 45;

    /** In degrees of latitude. Hardly anyone draws a band round the Earth that is no taller than this. */
    private static final double LOW = 15;

    /** A ring with more corners follows a coast or a border. */
    private static final int FEW_CORNERS = 8;

    private WideEdges() {}

    /** The ring with a corner in the middle of each edge that goes the long way, so that every edge then goes the short way. */
    static double[][] split(double[][] ring) {
        if (IntStream.range(0, ring.length).noneMatch(i -> isWide(ring[i], ring[(i + 1) % ring.length]))
                || goesTheShortWay(ring)) {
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

    private static boolean goesTheShortWay(double[][] ring) {
        double step = 0;
        double longestOther = 0;
        double area = 0;
        for (int i = 0; i < ring.length; i++) {
            double[] next = ring[(i + 1) % ring.length];
            double length = Math.abs(Math.IEEEremainder(next[0] - ring[i][0], 360));
            if (isWide(ring[i], next)) {
                step = Math.max(step, length);
            } else {
                longestOther = Math.max(longestOther, length);
            }
            area += ring[i][0] * next[1] - next[0] * ring[i][1];
        }
        DoubleSummaryStatistics latitudes =
                Arrays.stream(ring).mapToDouble(corner -> corner[1]).summaryStatistics();
        double height = latitudes.getMax() - latitudes.getMin();
        // A ring along one parallel can only go round a pole.
        // An outline's step over the antimeridian is like its other edges.
        boolean outline = step <= Math.min(2 * SHORT_STEP, longestOther)
                || (ring.length > FEW_CORNERS && step <= SHORT_STEP / 10);
        if (height == 0 || outline || (step <= SHORT_STEP && height <= LOW)) {
            return true;
        }
        // A box has the same corners either way, so its shape must agree with its direction.
        // RFC 7946 has an outer ring go anticlockwise, which makes its area positive.
        boolean small = step <= SHORT_STEP && height <= step;
        boolean large = step > SHORT_STEP || height > SHORT_STEP;
        if (area < 0 ? !small : !large) {
            throw new IllegalArgumentException(
                    "an edge spans more than 180 degrees of longitude, and could go either way round the Earth;"
                            + " add a corner in the middle of each such edge, such as at longitude 0 or 180");
        }
        return small;
    }
}
