package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Space;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A packed stream has the fates and summaries of one that is not. */
class PackedITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final OutputTag<String> SEEN = new OutputTag<>("seen", Types.STRING);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "plain",
                "keys weights",
                "tiles",
                "latest",
                "latest keys tiles",
                "slides newest",
                "slides latest",
                "slides newest tiles",
                "limit",
                "limit tiles"
            })
    void packingChangesNoOutput(String options) throws Exception {
        SplittableRandom random = new SplittableRandom(options.hashCode());
        // A third of them share one spot, so that its tile goes on in parts. Some are late, and some have no position.
        List<Spot> spots = IntStream.range(0, 16_000)
                .mapToObj(i -> new Spot(
                        "k" + random.nextInt(2),
                        "v" + random.nextInt(9000),
                        i + (i % 97 == 0 ? -random.nextInt(9000) : 0),
                        new double[] {
                            i % 211 == 0 ? Double.NaN : random.nextDouble(i % 3 == 0 ? 2 : 150), random.nextDouble(9)
                        },
                        1 + random.nextInt(3)))
                .toList();
        Dbscan.Builder<Spot> builder = Spot.builder(Space.sensors(2))
                .eps(0.3)
                .minPoints(5)
                .id(Spot::id)
                .track(Tracking.IDS);
        builder.trim(
                spot -> spot.time() % 5 == 0 ? new Spot(spot.key(), spot.id(), 0, spot.at(), spot.weight()) : spot);
        for (String option : options.split(" ")) {
            switch (option) {
                case "keys" -> builder.key(Spot::key);
                case "weights" -> builder.weight(Spot::weight);
                case "tiles" -> builder.tileSize(20);
                case "latest" -> builder.latestPerId();
                case "slides" -> builder.slide(Duration.ofSeconds(5));
                case "newest" -> builder.emitNewest();
                case "limit" -> builder.maxPoints(options.contains("tiles") ? 3500 : 7000);
                default -> {}
            }
        }
        Dbscan<Spot> dbscan = builder.build();
        List<String> plain = run(spots, input -> everything(dbscan.cluster(input)));
        assertThat(plain).anyMatch(line -> line.contains("BORDER")).anyMatch(line -> line.startsWith("LATE"));
        assertThat(plain.stream().anyMatch(line -> line.startsWith("TOO_LARGE")))
                .isEqualTo(options.contains("limit"));
        assertThat(run(
                        spots,
                        input -> everything(dbscan.clusterPacked(dbscan.pack(input, new Noting(), input.getType())
                                .setParallelism(1)
                                .setMaxParallelism(4)))))
                .isEqualTo(plain);
    }

    /** With a number of key groups that is no power of two, and not that of the stage that packs. */
    private static List<String> run(List<Spot> spots, Function<DataStream<Spot>, DataStream<String>> job)
            throws Exception {
        return Spot.replay(spots)
                .maxDelay(Duration.ofMillis(100))
                .parallelism(3)
                .run(input -> {
                    input.getExecutionEnvironment().setMaxParallelism(30);
                    return job.apply(input);
                })
                .stream()
                .sorted()
                .toList();
    }

    private static DataStream<String> everything(ClusteredStream<Spot> result) {
        return Spot.fates(result)
                .union(
                        result.summaries().map(ClusterSummary::toString),
                        result.totals().map(WindowTotals::toString));
    }

    @Test
    void functionHasItsTimestampsAndSideOutputs() throws Exception {
        Dbscan<Spot> dbscan = Spot.builder(Space.sensors(1)).eps(1).minPoints(1).build();
        assertThat(Spot.replay(List.of(Spot.of("a", 7, 0)))
                        .run(input -> dbscan.pack(input, new Noting(), input.getType())
                                .getSideOutput(SEEN)))
                .containsExactly("a at 7");
    }

    @Test
    void streamThatThisDbscanDidNotPackIsRefused() {
        Dbscan.Builder<Spot> builder = Spot.builder(Space.sensors(1)).eps(1).minPoints(1);
        Dbscan<Spot> dbscan = builder.build();
        DataStream<Spot> spots =
                StreamExecutionEnvironment.getExecutionEnvironment().fromData(Spot.of("a", 0, 0));
        for (DataStream<?> stream : List.of(
                spots,
                builder.build().pack(spots, new Noting(), spots.getType()),
                dbscan.pack(spots, new Noting(), spots.getType()).filter(parcel -> true))) {
            assertThatThrownBy(() -> dbscan.clusterPacked(stream)).hasMessageContaining("straight from pack");
        }
    }

    private static final class Noting extends ProcessFunction<Spot, Spot> {
        @Override
        public void processElement(Spot spot, Context context, Collector<Spot> out) {
            context.output(SEEN, spot.id() + " at " + context.timestamp());
            out.collect(spot);
        }
    }
}
