package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.cluster.AdmitOperator;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The limit on points, under tiles and latest-per-id together. */
class IdLimitITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static Dbscan.Builder<Spot> builder() {
        return Spot.builder(Space.sensors(1))
                .eps(1)
                .minPoints(2)
                .id(Spot::id)
                .latestPerId()
                .tileSize(10)
                .maxPoints(3);
    }

    private static List<String> fates(List<Spot> spots, Dbscan.Builder<Spot> builder) throws Exception {
        return Spot.lines(Spot.replay(spots).parallelism(1), builder, Spot::fates);
    }

    @Test
    void idsThatPassThroughATileOrSpreadOverManyAreNoOverflow() throws Exception {
        List<Spot> spots = new ArrayList<>();
        for (int id = 0; id < 20; id++) {
            spots.addAll(List.of(Spot.of("v" + id, 2 * id, 5), Spot.of("v" + id, 2 * id + 1, 105 + 10 * id)));
        }
        assertThat(fates(spots, builder())).hasSize(20).allMatch(fate -> fate.contains("NOISE"));
    }

    @Test
    void stageHoldsOneIdPastTheLimitOfATileAndTurnsTheRestAway() throws Exception {
        Settings<Spot> settings = new Settings<>(
                "test",
                new RecordFields<>(
                        ClusterOptionTest.base()
                                .set(ClusterOption.SLIDE, null)
                                .set(ClusterOption.LATEST_PER_ID, true)
                                .set(ClusterOption.TILE_SIZE, 10.0)
                                .set(ClusterOption.MAX_POINTS, 3)
                                .build(),
                        Spot::at,
                        List.of(),
                        null,
                        Spot::id,
                        null,
                        null));
        settings.rejectionReaders().add();
        TypeInformation<Spot> type = Types.POJO(Spot.class);
        try (KeyedOneInputStreamOperatorTestHarness<String, Object, Object> stage =
                new KeyedOneInputStreamOperatorTestHarness<>(
                        new AdmitOperator<>(settings, Fence.none(), type),
                        spot -> AdmitOperator.shuffleKey(settings, (Spot) spot),
                        Types.STRING)) {
            stage.open();
            for (int id = 0; id < 1000; id++) {
                stage.processElement(Spot.of("v" + id, 0, 5), 0);
            }
            stage.prepareSnapshotPreBarrier(1);
            assertThat(stage.numKeyedStateEntries()).isEqualTo(4);
            assertThat(stage.getSideOutput(Outputs.rejections(type))).hasSize(996);
        }
    }

    /** The four that are held leave the tile in the next slide, but the fifth, which was turned away, would be missing there. */
    @Test
    void noWindowThatHoldsAFullSlideIsClustered() throws Exception {
        List<Spot> spots = new ArrayList<>();
        IntStream.range(0, 5).forEach(id -> spots.add(Spot.of("v" + id, id, 5)));
        IntStream.range(0, 4).forEach(id -> spots.add(Spot.of("v" + id, 5000 + id, 105 + 10 * id)));
        List<String> fates = fates(spots, builder().slide(Duration.ofSeconds(5)));
        assertThat(fates).filteredOn(fate -> fate.startsWith("TOO_LARGE")).hasSize(9);
        assertThat(fates)
                .filteredOn(fate -> !fate.startsWith("TOO_LARGE"))
                .as("the window after it")
                .hasSize(4)
                .allMatch(fate -> fate.startsWith("5000 "));
    }
}
