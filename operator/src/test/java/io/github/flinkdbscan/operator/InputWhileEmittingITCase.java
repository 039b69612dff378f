package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How much input a stage takes while a slow consumer holds up its first window. */
@Timeout(300)
class InputWhileEmittingITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    private static final long FIRST = 2_000_000;
    /** So that each of the window's 500 chunks is a turn of its own. */
    private static final int RECORDS_PER_MILLISECOND = 700;

    private static final AtomicLong EMITTED = new AtomicLong();
    private static final AtomicLong SENT = new AtomicLong();

    /** The network buffers alone hold about 30,000. */
    @Test
    void recordsOfTheNextWindowAreTaken() throws Exception {
        assertThat(sentDuringTheFirstWindow(1, 70_000)).isEqualTo(70_000);
    }

    @Test
    void closedWindowsDoNotPileUp() throws Exception {
        assertThat(sentDuringTheFirstWindow(2, FIRST - 1)).isLessThan(350_000);
    }

    /** The later records are sent once the consumer has begun, and after the watermark has reached their window. */
    private static long sentDuringTheFirstWindow(long laterWindow, long later) throws Exception {
        EMITTED.set(0);
        SENT.set(0);
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.getExecutionEnvironment(Configuration.fromMap(Map.of(
                        "parallelism.default", "1",
                        "pipeline.auto-watermark-interval", "1 ms",
                        "execution.checkpointing.unaligned.enabled", "true",
                        "execution.checkpointing.unaligned.interruptible-timers.enabled", "true")));
        DataStream<Long> times = env.fromSequence(0, Long.MAX_VALUE)
                .flatMap(
                        (Long index, Collector<Long> out) -> {
                            if (index <= FIRST) {
                                out.collect(index);
                            } else if (EMITTED.get() == 0 || SENT.get() == later) {
                                Thread.sleep(1);
                            } else {
                                out.collect(laterWindow * FIRST + SENT.incrementAndGet());
                                if (SENT.get() < 20) {
                                    Thread.sleep(5);
                                }
                            }
                        },
                        Types.LONG)
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Long>forMonotonousTimestamps()
                        .withTimestampAssigner((time, unused) -> time));
        return Dbscan.<Long>sensors(1, time -> new double[] {time})
                .window(Duration.ofMillis(FIRST))
                .eps(1)
                .minPoints(3)
                .engine(EngineOptions.of(EngineKind.JVM))
                .build()
                .cluster(times)
                .assignments()
                .flatMap(
                        (Assignment<Long> assignment, Collector<Long> out) -> {
                            long emitted = EMITTED.incrementAndGet();
                            if (emitted == FIRST) {
                                out.collect(SENT.get());
                            } else if (SENT.get() < later && emitted % RECORDS_PER_MILLISECOND == 0) {
                                Thread.sleep(1);
                            }
                        },
                        Types.LONG)
                .executeAndCollect(1)
                .get(0);
    }
}
