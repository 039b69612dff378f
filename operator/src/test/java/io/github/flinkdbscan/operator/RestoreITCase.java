package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Restores from a checkpoint that holds one open window, with other settings. */
class RestoreITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final int POINTS = 10;
    private static final AtomicBoolean SETTLED = new AtomicBoolean();

    /** If a record was still in flight, older Flinks refuse before a stage can. */
    private static final String NOT_RESCALED = "unaligned.*parallelism 2.*savepoint|Cannot rescale the given pointwise";

    @TempDir
    Path folder;

    @Test
    void tiledJobIsNotRescaledFromAnUnalignedCheckpoint() throws Exception {
        String checkpoint = checkpointOf(line().tileSize(4), true);

        assertThat(refusal(checkpoint, 3, line().tileSize(4))).hasMessageFindingMatch(NOT_RESCALED);
        assertThat(restore(checkpoint, 2, line().tileSize(4))).hasSize(POINTS).containsOnly("0");
    }

    @Test
    void tiledJobIsRescaledFromAnAlignedCheckpointAndTakesAnotherLimit() throws Exception {
        assertThat(restore(
                        checkpointOf(line().tileSize(4), false),
                        3,
                        line().tileSize(4).maxPoints(99)))
                .hasSize(POINTS)
                .containsOnly("0");
    }

    @Test
    void plainJobIsNotRescaledFromAnUnalignedCheckpointEither() throws Exception {
        String checkpoint = checkpointOf(line(), true);
        assertThat(refusal(checkpoint, 3, line())).hasMessageFindingMatch(NOT_RESCALED);
    }

    /** Each of the two subtasks holds at most one id past the limit, and has rejected the rest at once. */
    @Test
    void limitBoundsTheIdsThatAreHeld() throws Exception {
        Supplier<Dbscan.Builder<Long>> byId = () -> line().id(String::valueOf).latestPerId();
        String checkpoint = checkpointOf(byId.get().maxPoints(2), false);
        assertThat(restore(checkpoint, 2, byId.get().maxPoints(2)))
                .hasSizeBetween(3, 6)
                .containsOnly("TOO_LARGE");
        assertThat(refusal(checkpoint, 2, byId.get().maxPoints(99))).hasMessageContaining("half emitted");
    }

    @Test
    void lowerLimitRefusesAWindowThatIsAlreadyStored() throws Exception {
        assertThat(restore(checkpointOf(line(), true), 2, line().maxPoints(POINTS - 1)))
                .hasSize(POINTS)
                .containsOnly("TOO_LARGE");
    }

    /** Only even and odd points are now alike, and those are 2 apart. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void addedConditionAppliesToAnOpenWindowOnlyIfItsRecordsHaveTheValue(boolean latestPerId) throws Exception {
        Supplier<Dbscan.Builder<Long>> base =
                () -> latestPerId ? line().id(String::valueOf).latestPerId() : line();
        String checkpoint = checkpointOf(base.get(), false);

        assertThat(restore(checkpoint, 2, base.get().within("parity", 0, index -> index % 2.0)))
                .hasSize(POINTS)
                .containsOnly("-1");
        assertThat(restore(
                        checkpoint,
                        2,
                        base.get().within("parity", 0, index -> index == 3 ? null : Double.valueOf(index % 2.0))))
                .hasSize(POINTS)
                .containsOnly("0");
    }

    @Test
    void slidingWindowsCarryOnAndOtherSlidesOffsetsAndTiledScalesAreRefused() throws Exception {
        Supplier<Dbscan.Builder<Long>> sliding = () -> line().window(Duration.ofSeconds(9))
                .slide(Duration.ofSeconds(3))
                .tileSize(4);
        String checkpoint = checkpointOf(sliding.get(), false);
        assertThat(restore(checkpoint, 3, sliding.get())).hasSize(3 * POINTS).containsOnly("0");
        Map.of(
                        "slide 1000 ms", sliding.get().slide(Duration.ofSeconds(1)),
                        "offset 5 ms", sliding.get().windowOffset(Duration.ofMillis(5)),
                        "scale 2", sliding.get().scale(2))
                .forEach((name, other) ->
                        assertThat(refusal(checkpoint, 2, other)).hasMessageContaining(name));
    }

    /** After three windows, of which the last is full and open. */
    @Test
    void tenSlidesTakeLittleMoreStateThanOne() throws Exception {
        Duration window = Duration.ofSeconds(100);
        long points = 3 * window.toMillis();
        long tumbling = bytesIn(checkpointOf(line().window(window), false, points));
        long sliding = bytesIn(checkpointOf(line().window(window).slide(window.dividedBy(10)), false, points));
        assertThat(tumbling).isBetween(8 * window.toMillis(), 10 * window.toMillis());
        assertThat((double) sliding / tumbling).isBetween(1.0, 1.2);
    }

    private static long bytesIn(String checkpoint) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(URI.create(checkpoint)))) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }

    private static Dbscan.Builder<Long> line() {
        return Dbscan.<Long>sensors(1, index -> new double[] {index})
                .windowAll()
                .eps(1)
                .minPoints(2)
                .engine(EngineOptions.of(EngineKind.JVM));
    }

    private String checkpointOf(Dbscan.Builder<Long> builder, boolean unaligned) throws Exception {
        return checkpointOf(builder, unaligned, POINTS);
    }

    /** The source goes on after its points, so that the last window stays open. */
    private String checkpointOf(Dbscan.Builder<Long> builder, boolean unaligned, long points) throws Exception {
        StreamExecutionEnvironment env = environment(
                2,
                Map.of(
                        "execution.checkpointing.dir",
                        folder.toUri().toString(),
                        "execution.checkpointing.interval",
                        "200 ms",
                        "execution.checkpointing.externalized-checkpoint-retention",
                        "RETAIN_ON_CANCELLATION",
                        "execution.checkpointing.unaligned.enabled",
                        String.valueOf(unaligned)));
        fates(
                        builder,
                        env.fromSequence(0, Long.MAX_VALUE)
                                .setParallelism(1)
                                .uid("endless")
                                .filter(index -> {
                                    // Even a sleep of 0 gives up the core, which on a busy machine takes a millisecond.
                                    if (index >= points) {
                                        Thread.sleep(5);
                                    }
                                    if (index == points + 100) {
                                        SETTLED.set(true);
                                    }
                                    return index < points;
                                })
                                .setParallelism(1))
                .sinkTo(new DiscardingSink<>());
        SETTLED.set(false);

        JobClient job = env.executeAsync();
        Path jobFolder = folder.resolve(job.getJobID().toString());
        try {
            // Late enough for the points to have passed every buffer.
            int wanted = Integer.MAX_VALUE;
            for (int newest = 0; newest < wanted; newest = newestIn(jobFolder)) {
                wanted = SETTLED.get() ? Math.min(wanted, newest + 4) : wanted;
                assertThat(job.getJobExecutionResult().getNow(null)).isNull();
                Thread.sleep(100);
            }
        } finally {
            job.cancel().exceptionally(alreadyFailed -> null).get();
            job.getJobExecutionResult().exceptionally(cancelled -> null).get();
        }
        // Only now, since each checkpoint removes the one before. One that the cancel cut short may still be being
        // removed.
        Thread.sleep(300);
        return jobFolder.resolve("chk-" + newestIn(jobFolder)).toUri().toString();
    }

    private static int newestIn(Path jobFolder) {
        return IntStream.range(1, 1000)
                .filter(id -> Files.exists(jobFolder.resolve("chk-" + id + "/_metadata")))
                .max()
                .orElse(0);
    }

    private static List<String> restore(String checkpoint, int parallelism, Dbscan.Builder<Long> builder)
            throws Exception {
        return restored(checkpoint, parallelism, builder).executeAndCollect(4 * POINTS);
    }

    private static Throwable refusal(String checkpoint, int parallelism, Dbscan.Builder<Long> builder) {
        return LocalCluster.failureOf(restored(checkpoint, parallelism, builder));
    }

    private static DataStream<String> restored(String checkpoint, int parallelism, Dbscan.Builder<Long> builder) {
        StreamExecutionEnvironment env = environment(
                parallelism,
                Map.of(
                        "execution.state-recovery.path",
                        checkpoint,
                        "execution.state-recovery.ignore-unclaimed-state",
                        "true"));
        return fates(
                builder,
                env.fromSequence(0, 0)
                        .setParallelism(1)
                        .uid("empty")
                        .filter(index -> false)
                        .setParallelism(1));
    }

    private static DataStream<String> fates(Dbscan.Builder<Long> builder, DataStream<Long> points) {
        ClusteredStream<Long> result = builder.build()
                .cluster(points.assignTimestampsAndWatermarks(WatermarkStrategy.<Long>forMonotonousTimestamps()
                                .withTimestampAssigner((index, unused) -> index))
                        .setParallelism(1));
        return result.assignments()
                .map(assignment -> String.valueOf(assignment.cluster()))
                .union(result.rejections().map(rejection -> rejection.reason().name()));
    }

    private static StreamExecutionEnvironment environment(int parallelism, Map<String, String> settings) {
        return StreamExecutionEnvironment.getExecutionEnvironment(Configuration.fromMap(settings))
                .setParallelism(parallelism);
    }
}
