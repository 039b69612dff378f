package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Tools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditions on neighbours, and settings for each key, through the whole dataflow. */
class ConditionsITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final Space HEADING_ON_A_LINE = Space.sensors(1).within(Condition.angle(30));

    /** Each key is a batch with its own eps and minPoints, which differ by many powers of ten. */
    @ParameterizedTest
    @CsvSource({
        "0, JVM, none",
        "1, JVM, auto",
        "2, OPENCL, none",
        "3, JVM, fixed",
        "4, JVM, fixed",
        "5, JVM, sliding",
        "6, OPENCL, auto"
    })
    void eachKeyGetsTheLabelsOfTheDefinitionUnderItsOwnSettings(int seed, EngineKind engine, String shape)
            throws Exception {
        if (engine == EngineKind.OPENCL) {
            Tools.openCl();
        }
        Space space = seed % 2 == 0 ? RandomBatch.TIME_AND_HEADING : HEADING_ON_A_LINE;
        Map<String, DbscanParameters> settings = new HashMap<>();
        List<Spot> spots = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int number = 0; number < 20; number++) {
            RandomBatch batch = RandomBatch.of(space, 100L * seed + number, 300);
            String key = "k" + number;
            settings.put(key, batch.parameters());
            List<String> labels = BruteForce.labels(batch.points(), batch.parameters());
            for (int i = 0, width = space.dimensions(); i < labels.size(); i++) {
                int[] weights = batch.points().weights();
                spots.add(new Spot(
                        key,
                        "p" + i,
                        0,
                        Arrays.copyOfRange(batch.points().coordinates(), i * width, (i + 1) * width),
                        weights == null ? 1 : weights[i]));
                for (long start : shape.equals("sliding") ? List.of(-5000L, 0L) : List.of(0L)) {
                    expected.add(start + " " + key + "/p" + i + " " + labels.get(i));
                }
            }
        }
        Dbscan.Builder<Spot> builder = Spot.builder(space)
                .eps(7)
                .minPoints(9)
                .key(Spot::key)
                .weight(Spot::weight)
                .keySettings(settings)
                .engine(EngineOptions.of(engine));
        builder = switch (shape) {
            case "auto" -> builder.autoTileSize();
            case "fixed" -> builder.tileSize(120);
            case "sliding" -> builder.slide(Duration.ofSeconds(5));
            default -> builder;
        };

        assertThat(Spot.lines(Spot.replay(spots), builder, Spot::fates))
                .isEqualTo(expected.stream().sorted().toList());
    }

    @Test
    void timeLimitIsIncludedAndARecordWithoutAValueIsRejected() throws Exception {
        List<Spot> spots = List.of(
                Spot.of("a", 0, 0, 350),
                Spot.of("b", 2000, 0, 20),
                Spot.of("later", 4001, 0, 20),
                Spot.of("oncoming", 0, 0, 170),
                Spot.of("none", 0, 0),
                Spot.of("nan", 0, 0, Double.NaN));
        Dbscan.Builder<Spot> builder = Spot.builder(HEADING_ON_A_LINE)
                .withinTime(Duration.ofSeconds(2), Spot::time)
                .eps(1)
                .minPoints(2);

        assertThat(Spot.lines(Spot.replay(spots), builder, Spot::fates))
                .containsExactly(
                        "0 /a CORE 0",
                        "0 /b CORE 0",
                        "0 /later NOISE -1",
                        "0 /oncoming NOISE -1",
                        "MISSING_FIELD none",
                        "OUT_OF_RANGE nan");
    }

    @Test
    void angleOutsideOneTurnIsRejected() throws Exception {
        List<Spot> spots = List.of(
                Spot.of("a", 0, 0, 360),
                Spot.of("b", 0, 0, -360),
                Spot.of("south", 0, 0, 151),
                Spot.of("unknown", 0, 0, 511),
                Spot.of("none", 0, 0, -999));
        Dbscan.Builder<Spot> builder = Dbscan.<Spot>sensors(1, spot -> new double[] {spot.at()[0]})
                .withinAngle("heading", 30, spot -> spot.at()[1])
                .window(Duration.ofSeconds(10))
                .eps(1)
                .minPoints(2);

        assertThat(Spot.lines(Spot.replay(spots), builder, Spot::fates))
                .containsExactly(
                        "0 /a CORE 0", "0 /b CORE 0", "0 /south NOISE -1", "OUT_OF_RANGE none", "OUT_OF_RANGE unknown");
    }

    /** The cluster moves by 5 in each window, which is within the key's eps and not within the builder's. */
    @Test
    void tracksBySpaceGoByTheKeysEps() throws Exception {
        List<Spot> spots = Stream.of("wide", "usual")
                .flatMap(key -> Stream.of(
                        new Spot(key, "", 0, new double[] {0}, 1), new Spot(key, "", 10_000, new double[] {5}, 1)))
                .toList();
        Dbscan.Builder<Spot> builder = Spot.builder(Space.sensors(1))
                .eps(1)
                .minPoints(1)
                .key(Spot::key)
                .keySettings(Map.of("wide", new DbscanParameters(10, 1)))
                .track(Tracking.SPACE);

        assertThat(Spot.lines(
                        Spot.replay(spots),
                        builder,
                        result -> result.summaries()
                                .map(summary ->
                                        summary.key() + " " + summary.track().event())))
                .containsExactly("usual BORN", "usual BORN", "wide BORN", "wide CONTINUED");
    }
}
