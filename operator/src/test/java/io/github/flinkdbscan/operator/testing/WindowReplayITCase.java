package io.github.flinkdbscan.operator.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.Dbscan;
import io.github.flinkdbscan.operator.LocalCluster;
import io.github.flinkdbscan.operator.WindowReport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class WindowReplayITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    /** With an array, and no toString. */
    public static final class Bus {
        public String id;
        public double[] at;

        static Bus of(String id, double at) {
            Bus bus = new Bus();
            bus.id = id;
            bus.at = new double[] {at};
            return bus;
        }
    }

    private record Stop(String mail, int[] lines, List<Bus> buses) {}

    private static final Dbscan<Bus> DBSCAN = Dbscan.<Bus>sensors(1, bus -> bus.at)
            .window(Duration.ofMinutes(1))
            .eps(1)
            .minPoints(2)
            .engine(EngineOptions.of(EngineKind.JVM))
            .build();

    @TempDir
    Path folder;

    private static WindowReplay<Bus> replay(double... places) {
        return WindowReplay.of(
                IntStream.range(0, places.length)
                        .mapToObj(i -> Bus.of("b" + i, places[i]))
                        .toList(),
                Types.POJO(Bus.class),
                bus -> 0L);
    }

    private <R> Path saved(WindowReplay<Bus> replay, Function<DataStream<Bus>, DataStream<R>> job) throws Exception {
        return Files.write(
                folder.resolve("saved.txt"),
                replay.run(job).stream().map(StableText::of).toList());
    }

    @Test
    void objectsWithoutToStringAndReportsMatchFromRunToRun() throws Exception {
        Function<DataStream<Bus>, DataStream<WindowReport>> reports =
                buses -> DBSCAN.cluster(buses).reports();
        replay(0, 1, 5).assertMatches(saved(replay(0, 1, 5), reports), reports);
        Function<DataStream<Bus>, DataStream<Assignment<Bus>>> job =
                buses -> DBSCAN.cluster(buses).assignments();
        Path saved = saved(replay(0, 1, 5), job);
        assertThat(saved).content().contains("record=Bus[at=[5.0], id=b2]");
        replay(0, 1, 5).assertMatches(saved, job);
    }

    @Test
    void clusterThatIsOnlyRenumberedIsNoDifference() throws Exception {
        Function<DataStream<Bus>, DataStream<Assignment<Bus>>> job =
                buses -> DBSCAN.cluster(buses).assignments();
        Path saved = saved(replay(0, 5, 10, 11, 20, 21), job);
        assertThatThrownBy(() -> replay(0, 0.5, 10, 11, 20, 21).assertMatches(saved, job))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("1 record only in this run", "1 point changed role", "1 cluster born")
                .hasMessageNotContainingAny("id=b2", "id=b4", "changed cluster");
    }

    @Test
    void textThatWasStableStaysAsItWas() {
        assertThat(StableText.of(new Stop("a@b\n", new int[] {1, 2}, List.of(Bus.of("x", 1)))))
                .isEqualTo("Stop[mail=a@b\\n, lines=[1, 2], buses=[Bus[at=[1.0], id=x]]]");
        Tuple2<String, Optional<String>> plain = Tuple2.of("Bus@1f2e", Optional.of("c@d"));
        assertThat(StableText.of(plain)).isEqualTo(plain.toString());
    }

    @Test
    void watermarksOfTheJobThatWouldReplaceMaxDelayAreRefused() throws Exception {
        Function<DataStream<Bus>, DataStream<Assignment<Bus>>> job =
                buses -> DBSCAN.cluster(buses.assignTimestampsAndWatermarks(
                                WatermarkStrategy.<Bus>noWatermarks().withTimestampAssigner((bus, time) -> 0)))
                        .assignments();
        assertThat(replay(0, 1).run(job)).hasSize(2);
        assertThatThrownBy(() -> replay(0, 1).maxDelay(Duration.ZERO).run(job))
                .hasMessageContaining("watermarks of its own");
    }
}
