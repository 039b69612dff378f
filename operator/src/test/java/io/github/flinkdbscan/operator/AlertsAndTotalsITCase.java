package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Space;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Alerts, members, areas and totals through the whole dataflow. */
class AlertsAndTotalsITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static Area box(String name, double south, double west, double side) {
        return Area.of(name, new double[][] {
            {west, south}, {west + side, south}, {west + side, south + side}, {west, south + side}
        });
    }

    /** Two fleets that drift between stops astride the antimeridian, with some windows that are empty. */
    private static List<Spot> traffic(int seed) {
        Random random = new Random(seed);
        int[] stops = random.ints(60, 0, 9).toArray();
        List<Spot> spots = new ArrayList<>();
        for (int window = 0; window < 25; window += 1 + (random.nextInt(5) == 0 ? random.nextInt(4) : 0)) {
            for (int i = 0; i < 2 * stops.length; i++) {
                int id = i / 2;
                stops[id] = random.nextInt(12) == 0 ? random.nextInt(9) : stops[id];
                double[] at = {
                    stops[id] / 3 * 0.003 + random.nextDouble(0.001),
                    179.9965 + stops[id] % 3 * 0.003 + random.nextDouble(0.001)
                };
                spots.add(new Spot("fleet" + id % 2, "v" + id, 10_000L * window + random.nextInt(10_000), at, 1));
            }
        }
        return spots;
    }

    private static Dbscan.Builder<Spot> rule(int seed) {
        Dbscan.Builder<Spot> builder = Spot.builder(Space.gps())
                .eps(120)
                .minPoints(3)
                .key(Spot::key)
                .id(Spot::id)
                .track(Tracking.values()[seed % 2])
                .trackGap(Duration.ofSeconds(20))
                .alertAfter(Duration.ofSeconds(40))
                .alertSize(3)
                .members()
                .zones(List.of(box("south", -0.002, 179.995, 0.006)));
        builder = seed / 2 % 2 == 0 ? builder.latestPerId() : builder;
        return seed % 3 == 0 ? builder.slide(Duration.ofSeconds(5)).emitNewest() : builder;
    }

    private static DataStream<String> everything(ClusteredStream<Spot> result) {
        return Spot.fates(result)
                .union(
                        result.summaries().map(ClusterSummary::toString),
                        result.trackEnds().map(TrackEnd::toString),
                        result.alerts().rebalance().map(Alert::toString),
                        result.totals().rebalance().map(WindowTotals::toString));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void tilesAndParallelismChangeNothingAndExcludedPointsMightNeverHaveCome(int seed) throws Exception {
        // Under latestPerId a record that is left out still replaces its id's earlier ones, so there each id is left
        // out whole or not at all.
        Predicate<Spot> leftOut =
                spot -> spot.at()[0] >= 0.0065 || (spot.at()[0] < 0.0005 && Math.abs(spot.at()[1] - 180) < 0.001);
        List<Spot> spots = seed / 2 % 2 == 0
                ? traffic(seed).stream()
                        .filter(spot -> leftOut.test(spot) == spot.id().endsWith("7"))
                        .toList()
                : traffic(seed);
        List<Spot> outside = spots.stream().filter(leftOut.negate()).toList();
        List<String> expected =
                Spot.lines(Spot.replay(outside).parallelism(1), rule(seed), AlertsAndTotalsITCase::everything);
        Dbscan.Builder<Spot> fenced =
                rule(seed).exclude(List.of(box("", -0.0015, 179.999, 0.002))).only(List.of(box("", -0.9935, 179.5, 1)));

        assertThat(outside.size()).isLessThan(spots.size() - 20);
        assertThat(expected).anyMatch(line -> line.matches("Alert.*CLEARED.*zone=south, members=.v.*"));
        assertThat(Spot.lines(Spot.replay(spots).parallelism(3), fenced, AlertsAndTotalsITCase::everything))
                .isEqualTo(expected);
        assertThat(Spot.lines(
                        Spot.replay(spots).parallelism(2), fenced.tileSize(250), AlertsAndTotalsITCase::everything))
                .isEqualTo(expected);

        Map<String, Long> assigned = expected.stream()
                .filter(line -> line.matches("-?\\d.*"))
                .collect(Collectors.groupingBy(line -> line.replaceFirst("/.*", ""), Collectors.counting()));
        assertThat(expected.stream()
                        .filter(line -> line.startsWith("WindowTotals") && !line.contains("assignments=0"))
                        .map(line -> line.replaceFirst(
                                ".*key=(\\w+), windowStart=(-?\\d+),.*assignments=(\\d+).*", "$2 $1=$3")))
                .containsExactlyInAnyOrderElementsOf(
                        assigned.entrySet().stream().map(String::valueOf).toList());
    }

    /** Four buses pass a gate, and three of them are in the depot by the window's end. Ten more stand there, which the limit must not count. */
    @ParameterizedTest
    @CsvSource({"1, false, false", "3, false, true", "2, true, false", "1, true, true"})
    void idThatHasEnteredAnAreaIsNotLeftAtItsGate(int parallelism, boolean tiled, boolean sliding) throws Exception {
        List<Spot> spots = new ArrayList<>();
        for (int bus = 0; bus < 14; bus++) {
            spots.add(new Spot("", "v" + bus, 1000 + bus, new double[] {bus < 4 ? 0.9999 : 1.5, 1.5}, 1));
            spots.add(new Spot("", "v" + bus, 3000 + bus, new double[] {bus < 1 ? 0.9999 : 1.5, 1.5}, 1));
        }
        Dbscan.Builder<Spot> builder = Spot.builder(Space.gps())
                .eps(50)
                .minPoints(2)
                .id(Spot::id)
                .latestPerId()
                .maxPoints(4)
                .exclude(List.of(box("depot", 1, 1, 1)));
        builder = sliding ? builder.slide(Duration.ofSeconds(5)) : builder;

        assertThat(Spot.lines(
                        Spot.replay(spots).parallelism(parallelism),
                        tiled ? builder.tileSize(500) : builder,
                        result -> result.assignments()
                                .map(one -> one.record().id() + " " + one.role())
                                .union(result.rejections().map(Rejection::detail))))
                .containsExactlyElementsOf(Collections.nCopies(sliding ? 2 : 1, "v0 NOISE"));
    }

    /** A timer for each window of the gap would take hours. */
    @Test
    void gapOfBillionsOfWindowsEndsInTheRightOne() throws Exception {
        Duration gap = Duration.ofDays(365).plusMillis(7);
        Dbscan.Builder<Spot> builder = Spot.builder(Space.sensors(1))
                .window(Duration.ofMillis(10))
                .eps(1)
                .minPoints(1)
                .track(Tracking.SPACE)
                .trackGap(gap)
                .alertAfter(Duration.ZERO);

        assertThat(Spot.lines(
                        Spot.replay(List.of(Spot.of("a", 0, 5))),
                        builder,
                        result -> result.alerts()
                                .map(alert -> alert.event() + " " + alert.until() + " " + alert.windowEnd())))
                .containsExactly("CLEARED 10 " + (Duration.ofDays(365).toMillis() + 20), "RAISED 10 10");
    }

    @Test
    void membersComeWithoutTracksAndTheTextOfAPlainSummaryIsAsReleased() throws Exception {
        List<Spot> spots = List.of(Spot.of("b", 0, 5), Spot.of("a", 0, 5), Spot.of("b", 0, 5), Spot.of(null, 0, 5));
        Dbscan.Builder<Spot> builder =
                Spot.builder(Space.sensors(1)).eps(1).minPoints(1).id(Spot::id);
        String released =
                "ClusterSummary[key=null, windowStart=0, windowEnd=10000, cluster=0, size=4, coreSize=4, distinctIds=2, centroid=[5.0], radius=0.0, bounds=[5.0, 5.0], hull=[], track=null";

        assertThat(Spot.lines(
                        Spot.replay(spots),
                        builder,
                        result -> result.summaries().rebalance().map(String::valueOf)))
                .containsExactly(released + "]");
        assertThat(Spot.lines(
                        Spot.replay(spots),
                        builder.members(),
                        result -> result.summaries().rebalance().map(String::valueOf)))
                .containsExactly(released + ", members=[a, b]]");
    }
}
