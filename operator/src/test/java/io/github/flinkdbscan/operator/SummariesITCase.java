package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.flinkdbscan.engine.Space;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

class SummariesITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final GeometryFactory SHAPES = new GeometryFactory();

    @Test
    void sensorSummaryCountsAndMeasuresItsCluster() throws Exception {
        ClusterSummary summary = only(
                Space.sensors(2),
                4,
                3,
                List.of(
                        Spot.of("a", 0, 0, 0),
                        Spot.of("a", 1, 4, 0),
                        Spot.of("b", 2, 5, 0),
                        Spot.of("noise", 3, 99, 0)));
        assertThat(summary)
                .isEqualTo(new ClusterSummary(
                        null,
                        0,
                        10_000,
                        0,
                        3,
                        1,
                        2,
                        List.of(3.0, 0.0),
                        3,
                        List.of(0.0, 0.0, 5.0, 0.0),
                        List.of(),
                        null));
    }

    @Test
    void onePointAndALineHaveTheirOwnHulls() throws Exception {
        ClusterSummary point = only(Space.gps(), 10, 1, List.of(Spot.of("a", 0, 52.52, 13.405)));
        assertThat(point.centroid()).containsExactly(52.52, 13.405);
        assertThat(point.radius()).isZero();
        assertThat(point.hull()).containsExactly(List.of(52.52, 13.405));
        assertThat(only(
                                Space.gps(),
                                200_000,
                                1,
                                List.of(Spot.of("a", 0, 0, 3), Spot.of("b", 0, 0, 1), Spot.of("c", 0, 0, 2)))
                        .hull())
                .containsExactly(List.of(0.0, 1.0, 0.0, 3.0));
    }

    @Test
    void clusterAcrossTheAntimeridianStaysSmall() throws Exception {
        ClusterSummary summary = only(
                Space.gps(),
                40_000,
                1,
                List.of(
                        Spot.of("a", 0, 0.1, 179.9),
                        Spot.of("b", 0, -0.1, 179.9),
                        Spot.of("c", 0, 0.1, -179.9),
                        Spot.of("d", 0, -0.1, 180.1)));
        assertThat(Math.abs(summary.centroid().get(1))).isCloseTo(180, within(1e-9));
        assertThat(summary.radius()).isCloseTo(15_725, within(1.0));
        assertThat(summary.bounds().get(1)).isCloseTo(179.9, within(1e-9));
        assertThat(summary.bounds().get(3)).isCloseTo(-179.9, within(1e-9));
        assertThat(summary.hull())
                .hasSize(2)
                .allSatisfy(part -> assertThat(polygon(part).getArea()).isCloseTo(0.02, within(1e-9)));
    }

    @Test
    void ringRoundAPoleHasThePoleAsItsCentroid() throws Exception {
        ClusterSummary summary = only(
                Space.gps(),
                100,
                3,
                IntStream.range(0, 360)
                        .mapToObj(lon -> Spot.of("s" + lon, 0, -89.99, lon))
                        .toList());
        assertThat(summary.centroid().get(0)).isCloseTo(-90, within(1e-9));
        assertThat(summary.radius()).isCloseTo(1112, within(1.0));
        assertThat(summary.bounds()).containsExactly(-90.0, -180.0, -89.99, 180.0);
        assertThat(polygon(summary.hull().get(0)).covers(SHAPES.createPoint(new Coordinate(77, -89.99))))
                .isTrue();
    }

    @Test
    void cappedHullStillHoldsEveryPoint() throws Exception {
        List<Spot> ring = IntStream.range(0, 6000)
                .mapToObj(i -> Spot.of("s", 0, 40 + 0.01 * Math.sin(i), -74 + 0.03 * Math.cos(i)))
                .toList();
        Polygon hull = polygon(only(Space.gps(), 100, 1, ring).hull().get(0));
        assertThat(hull.getNumPoints()).isLessThanOrEqualTo(33);
        assertThat(hull.getArea()).isLessThan(1.01 * Math.PI * 0.01 * 0.03);
        assertThat(ring).allMatch(spot -> hull.covers(SHAPES.createPoint(new Coordinate(spot.at()[1], spot.at()[0]))));
    }

    private static ClusterSummary only(Space space, double eps, int minPoints, List<Spot> spots) throws Exception {
        List<ClusterSummary> summaries = Spot.replay(spots)
                .run(input -> Spot.builder(space)
                        .eps(eps)
                        .minPoints(minPoints)
                        .id(Spot::id)
                        .build()
                        .cluster(input)
                        .summaries());
        assertThat(summaries).hasSize(1);
        return summaries.get(0);
    }

    private static Polygon polygon(List<Double> ring) {
        Polygon polygon = SHAPES.createPolygon(IntStream.range(0, ring.size() / 2)
                .mapToObj(i -> new Coordinate(ring.get(2 * i + 1), ring.get(2 * i)))
                .toArray(Coordinate[]::new));
        assertThat(polygon.isValid() && Orientation.isCCW(polygon.getCoordinates()))
                .as("valid and anticlockwise")
                .isTrue();
        return polygon;
    }
}
