package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TilesITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
    void tiledOutputEqualsUntiled(int seed) throws Exception {
        SplittableRandom random = new SplittableRandom(seed);
        Space position = seed % 2 == 0 ? Space.gps() : Space.sensors(new int[] {1, 2, 5}[seed / 2 % 3]);
        Space space =
                seed < 12 ? position : position.within(Condition.angle(30)).within(Condition.difference(2));
        // Many batches in one job, as keys, scaled to one eps.
        double eps = RandomBatch.of(space, seed, 1).parameters().eps();
        List<Spot> spots = new ArrayList<>();
        LongStream.iterate(1000L * seed, next -> next + 1)
                .mapToObj(next -> RandomBatch.of(space, next, 500))
                .filter(batch -> batch.parameters().eps() == eps)
                .limit(12)
                .forEach(batch -> {
                    String key = "key/" + spots.size();
                    for (int i = 0, width = space.dimensions();
                            i < batch.points().count();
                            i++) {
                        double[] at = Arrays.copyOfRange(batch.points().coordinates(), i * width, (i + 1) * width);
                        spots.add(new Spot(
                                key, "p" + random.nextInt(900), random.nextInt(11_000), at, 1 + random.nextInt(2)));
                    }
                });
        Dbscan.Builder<Spot> builder = Spot.builder(space)
                .eps(eps)
                .minPoints(2 + random.nextInt(6))
                .key(Spot::key)
                .id(Spot::id)
                .track(Tracking.values()[seed / 2 % 2]);
        builder = seed % 3 == 0 ? builder.weight(Spot::weight) : builder;
        builder = seed % 4 == 1 ? builder.noBorders() : builder;
        builder = seed % 5 == 2 ? builder.latestPerId() : builder;
        List<String> untiled = Spot.lines(Spot.replay(spots), builder, TilesITCase::everything);
        assertThat(untiled).anyMatch(line -> line.contains("CORE")).anyMatch(line -> line.startsWith("ClusterSummary"));
        assertThat(Spot.lines(
                        Spot.replay(spots).parallelism(1 + random.nextInt(4)),
                        builder.tileSize(eps * random.nextDouble(2, 9)),
                        TilesITCase::everything))
                .isEqualTo(untiled);
    }

    @Test
    void clusterThatSnakesThroughHundredsOfTilesIsOne() throws Exception {
        List<Spot> snake = new ArrayList<>();
        for (int row = 0; row <= 60; row++) {
            for (int column = 0; column <= 60; column++) {
                if (row % 2 == 0 || column == (row % 4 == 1 ? 60 : 0)) {
                    snake.add(Spot.of(row + "," + column, 0, row, column));
                }
            }
        }
        // Every third point lies on a tile's edge, and every ninth on a corner.
        Dbscan.Builder<Spot> builder =
                Spot.builder(Space.sensors(2)).eps(1).minPoints(3).tileSize(3);
        assertThat(Spot.lines(Spot.replay(snake).parallelism(4), builder, Spot::fates))
                .hasSameSizeAs(snake)
                .allMatch(line -> line.endsWith(" 0"))
                .filteredOn(line -> line.contains("BORDER"))
                .hasSize(2);
    }

    private static DataStream<String> everything(ClusteredStream<Spot> result) {
        return Spot.fates(result)
                .union(
                        result.summaries().map(ClusterSummary::toString),
                        result.trackEnds().map(TrackEnd::toString),
                        result.reports()
                                .map(report -> report.key() + report.windowStart() + " " + report.points() + " "
                                        + report.clusters() + " " + report.noise()));
    }
}
