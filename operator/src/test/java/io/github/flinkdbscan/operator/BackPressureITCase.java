package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class BackPressureITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final long POINTS = 5_000_000;
    private static final int GATES = 5;
    private static final AtomicLong EMITTED = new AtomicLong();
    private static final AtomicInteger CHECKPOINTS = new AtomicInteger();
    private static final AtomicInteger GATES_PASSED = new AtomicInteger();

    /** The consumer crawls until a checkpoint has completed, several times over, and never waits on a clock. */
    @Test
    @Timeout(300)
    void checkpointsCompleteWhileFiveMillionPointsAreEmitted(@TempDir Path folder) throws Exception {
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.getExecutionEnvironment(Configuration.fromMap(Map.of(
                        "parallelism.default", "1",
                        "pipeline.object-reuse", "true",
                        "execution.checkpointing.dir", folder.toUri().toString(),
                        "execution.checkpointing.interval", "200 ms",
                        "execution.checkpointing.min-pause", "200 ms",
                        "execution.checkpointing.unaligned.enabled", "true",
                        "execution.checkpointing.unaligned.interruptible-timers.enabled", "true")));
        // The source must outlive the emission, or Flink would take no more checkpoints. So it goes on with later
        // windows.
        DataStream<Long> points = env.fromSequence(0, Long.MAX_VALUE)
                .filter(index -> {
                    if (index > POINTS) {
                        Thread.sleep(1);
                    }
                    return index <= POINTS;
                })
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Long>forMonotonousTimestamps()
                        .withTimestampAssigner((index, unused) -> index));
        DataStream<Long> done = Dbscan.<Long>sensors(1, index -> new double[] {index})
                .window(Duration.ofMillis(POINTS))
                .eps(1)
                .minPoints(3)
                .engine(EngineOptions.of(EngineKind.JVM))
                .build()
                .cluster(points)
                .assignments()
                .flatMap(new Crawler());
        assertThat(done.executeAndCollect(1)).containsExactly(POINTS);
        assertThat(GATES_PASSED).hasValue(GATES);
    }

    private static final class Crawler extends RichFlatMapFunction<Assignment<Long>, Long>
            implements CheckpointListener {
        private int wanted = -1;

        @Override
        public void flatMap(Assignment<Long> assignment, Collector<Long> out) throws InterruptedException {
            long emitted = EMITTED.incrementAndGet();
            if (emitted % (POINTS / GATES) == 1) {
                // Two, so that one both started and ended in the midst of the window.
                wanted = CHECKPOINTS.get() + 2;
            }
            if (wanted >= 0 && CHECKPOINTS.get() >= wanted) {
                wanted = -1;
                GATES_PASSED.incrementAndGet();
            } else if (wanted >= 0 && emitted % 20 == 0) {
                Thread.sleep(1);
            }
            if (emitted == POINTS) {
                out.collect(emitted);
            }
        }

        @Override
        public void notifyCheckpointComplete(long id) {
            CHECKPOINTS.incrementAndGet();
        }
    }
}
