package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.testing.BruteForce;
import io.github.flinkdbscan.engine.testing.Tools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowsITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final Space LINE = Space.sensors(1);

    @Test
    void streamWithoutTimestampsIsToldToAssignThem() {
        for (WatermarkStrategy<Spot> strategy :
                Arrays.asList(null, WatermarkStrategy.<Spot>forMonotonousTimestamps())) {
            DataStream<Spot> spots =
                    StreamExecutionEnvironment.getExecutionEnvironment().fromData(Spot.of("a", 0, 0));
            DataStream<Spot> input = strategy == null ? spots : spots.assignTimestampsAndWatermarks(strategy);
            assertThat(LocalCluster.failureOf(pairs().build().cluster(input).assignments()))
                    .hasMessageContaining("assign timestamps");
        }
    }

    @Test
    void windowIncludesItsStartAndExcludesItsEnd() throws Exception {
        List<Spot> spots =
                List.of(Spot.of("a", -1, 0), Spot.of("b", 0, 0), Spot.of("c", 9_999, 0), Spot.of("d", 10_000, 0));
        assertThat(Spot.lines(Spot.replay(spots), pairs(), Spot::fates))
                .containsExactly("-10000 /a NOISE -1", "0 /b CORE 0", "0 /c CORE 0", "10000 /d NOISE -1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void recordIsLateOnlyOnceItsWindowHasClosed(boolean tiled) throws Exception {
        List<Spot> spots = List.of(
                Spot.of("a", 5_000, 0),
                Spot.of("b", 11_999, 0),
                Spot.of("just", 1, 1),
                Spot.of("c", 12_000, 9),
                Spot.of("late", 9_999, 0));
        assertThat(Spot.lines(
                        Spot.replay(spots).maxDelay(Duration.ofSeconds(2)),
                        tiled ? pairs().tileSize(2) : pairs(),
                        Spot::fates))
                .containsExactly(
                        "0 /a CORE 0", "0 /just CORE 0", "10000 /b NOISE -1", "10000 /c NOISE -1", "LATE late");
    }

    @Test
    void eachKeyIsClusteredAloneWhateverTheOrderOrEngine() throws Exception {
        Tools.openCl();
        SplittableRandom random = new SplittableRandom(1);
        List<Spot> spots = new ArrayList<>();
        for (int i = 0; i < 12_000; i++) {
            spots.add(new Spot(
                    "k" + i % 2,
                    "p" + i,
                    random.nextInt(20_000),
                    random.doubles(2, 0, 50).toArray(),
                    1));
        }
        List<String> expected = new ArrayList<>();
        spots.stream()
                .collect(Collectors.groupingBy(spot -> spot.time() / 10_000 * 10_000 + " " + spot.key()))
                .forEach((window, own) -> {
                    Points points = Points.of(
                            Space.sensors(2),
                            own.stream()
                                    .flatMapToDouble(spot -> Arrays.stream(spot.at()))
                                    .toArray());
                    List<String> labels = BruteForce.labels(points, new DbscanParameters(1, 4));
                    IntStream.range(0, own.size())
                            .forEach(i -> expected.add(window + "/" + own.get(i).id() + " " + labels.get(i)));
                });
        Collections.sort(expected);
        for (EngineKind kind : EngineKind.values()) {
            Collections.shuffle(spots, new Random(kind.ordinal()));
            Dbscan.Builder<Spot> builder = Spot.builder(Space.sensors(2))
                    .eps(1)
                    .minPoints(4)
                    .key(Spot::key)
                    .engine(EngineOptions.of(kind));
            assertThat(Spot.lines(Spot.replay(spots).parallelism(1 + kind.ordinal()), builder, Spot::fates))
                    .isEqualTo(expected);
        }
    }

    @Test
    void latestPerIdIgnoresArrivalOrder() throws Exception {
        List<Spot> spots = new ArrayList<>(List.of(
                Spot.of("parked", 1, 0),
                Spot.of("parked", 2, 0),
                Spot.of("a", 3, 0),
                Spot.of("a", 9, 50),
                Spot.of("b", 4, 20),
                Spot.of("b", 4, 50.5),
                Spot.of(null, 4, 0)));
        for (int turn = 0; turn < 2; turn++) {
            Collections.reverse(spots);
            assertThat(Spot.lines(Spot.replay(spots), pairs().id(Spot::id).latestPerId(), Spot::fates))
                    .containsExactly("0 /a CORE 0", "0 /b CORE 0", "0 /parked NOISE -1", "MISSING_FIELD null");
        }
    }

    @Test
    void invalidRecordsAreRejectedAndTheRestGoOn() throws Exception {
        List<Spot> spots = List.of(
                Spot.of("nan", 0, Double.NaN),
                Spot.of("flat", 0),
                new Spot("", "light", 0, new double[1], 0),
                new Spot("", "heavy", 0, new double[1], 2));
        assertThat(Spot.lines(Spot.replay(spots), pairs().weight(Spot::weight), Spot::fates))
                .containsExactly("0 /heavy CORE 0", "MISSING_FIELD flat", "OUT_OF_RANGE light", "OUT_OF_RANGE nan");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void windowPastTheLimitIsRefusedWhole(boolean tiled) throws Exception {
        List<Spot> spots = List.of(
                Spot.of("a", 0, 5),
                Spot.of("b", 1, 5),
                Spot.of("c", 2, 5),
                Spot.of("far", 3, 105),
                Spot.of("d", 10_000, 5),
                Spot.of("e", 10_001, 5));
        assertThat(Spot.lines(Spot.replay(spots), (tiled ? pairs().tileSize(10) : pairs()).maxPoints(2), Spot::fates))
                .containsExactly(
                        "10000 /d CORE 0",
                        "10000 /e CORE 0",
                        "TOO_LARGE a",
                        "TOO_LARGE b",
                        "TOO_LARGE c",
                        "TOO_LARGE far");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void jobThatReadsNoRejectionsFailsOnAnInvalidRecordOrATooLargeWindow(boolean tiled) {
        Dbscan.Builder<Spot> builder = (tiled ? pairs().tileSize(10) : pairs()).maxPoints(2);

        assertThat(LocalCluster.failureOf(builder.build()
                        .cluster(timed(RuntimeExecutionMode.STREAMING, Spot.of("nan", 0, Double.NaN)))
                        .assignments()))
                .hasMessageContainingAll("NaN", "call rejections()");
        assertThat(LocalCluster.failureOf(builder.build()
                        .cluster(timed(
                                RuntimeExecutionMode.STREAMING,
                                Spot.of("a", 0, 5),
                                Spot.of("b", 1, 5),
                                Spot.of("c", 2, 5)))
                        .assignments()))
                .hasMessageContainingAll("more than the limit of 2 points", "call rejections()");
    }

    @Test
    void batchModeIsRefusedHoweverItComesAbout() {
        assertThatThrownBy(() -> pairs().build().cluster(timed(RuntimeExecutionMode.BATCH, Spot.of("a", 0, 0))))
                .hasMessageContaining("set execution.runtime-mode to STREAMING");
        assertThat(LocalCluster.failureOf(pairs().build()
                        .cluster(timed(RuntimeExecutionMode.AUTOMATIC, Spot.of("a", 0, 0)))
                        .assignments()))
                .hasMessageContaining("set execution.runtime-mode to STREAMING");
    }

    private static DataStream<Spot> timed(RuntimeExecutionMode mode, Spot... spots) {
        return StreamExecutionEnvironment.getExecutionEnvironment()
                .setRuntimeMode(mode)
                .fromData(spots)
                .assignTimestampsAndWatermarks(
                        WatermarkStrategy.<Spot>noWatermarks().withTimestampAssigner((spot, unused) -> spot.time()));
    }

    @Test
    void windowOfAllClosesAtTheEndOfTheInput() throws Exception {
        assertThat(Spot.lines(
                        Spot.replay(List.of(Spot.of("a", -5, 0), Spot.of("b", 1L << 50, 1))),
                        pairs().windowAll(),
                        Spot::fates))
                .containsExactly(Long.MIN_VALUE + " /a CORE 0", Long.MIN_VALUE + " /b CORE 0");
    }

    @Test
    void builderNamesWhatIsMissingOrWrong() {
        assertThatThrownBy(() -> Dbscan.sensors(1, Spot::at).eps(1).minPoints(1).build())
                .hasMessageContaining("window is not set");
        assertThatThrownBy(() -> Spot.builder(LINE).minPoints(1).build()).hasMessageContaining("eps is not set");
        assertThatThrownBy(() -> pairs().window(Duration.ofNanos(1_500_000)))
                .hasMessageContaining("whole milliseconds");
        assertThatThrownBy(() -> pairs().latestPerId().build()).hasMessageContaining("needs id(");
        assertThatThrownBy(() -> pairs().tileSize(1.9).build()).hasMessageContaining("the smallest that works is 2.0");
    }

    private static Dbscan.Builder<Spot> pairs() {
        return Spot.builder(LINE).eps(1).minPoints(2);
    }
}
