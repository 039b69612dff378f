package io.github.flinkdbscan.jobs.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.operator.Windows;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.junit.jupiter.api.Test;

class SpeculativeWatermarksTest {
    private final List<Long> watermarks = new ArrayList<>();

    private void feed(SpeculativeWatermarks speculation, LongStream times) {
        WatermarkOutput output = new WatermarkOutput() {
            @Override
            public void emitWatermark(Watermark mark) {
                watermarks.add(mark.getTimestamp());
            }

            @Override
            public void markIdle() {}

            @Override
            public void markActive() {}
        };
        times.forEach(time ->
                speculation.onEvent(Reading.plain(Instant.ofEpochMilli(time), new double[2], null), time, output));
    }

    @Test
    void roughlyOrderedInputClosesWindowsAndStaysSmall() {
        SpeculativeWatermarks speculation =
                new SpeculativeWatermarks(Windows.of(Duration.ofSeconds(10)), true, 6_000_000);
        feed(speculation, LongStream.range(0, 500_000).map(time -> time - time % 7 * 1000));
        assertThat(watermarks).hasSizeGreaterThan(10).allMatch(time -> Math.floorMod(time + 1, 10_000) == 0);
        assertThatThrownBy(() -> feed(speculation, LongStream.of(5)))
                .isInstanceOfSatisfying(
                        SpeculativeWatermarks.Misjudged.class,
                        misjudged -> assertThat(misjudged.outOfOrder).isTrue());
    }

    @Test
    void shuffledInputOutgrowsTheHeap() {
        assertThatThrownBy(() -> feed(
                        new SpeculativeWatermarks(Windows.of(Duration.ofSeconds(10)), true, 6_000_000),
                        new Random(1).longs(500_000, 0, 500_000)))
                .isInstanceOfSatisfying(
                        SpeculativeWatermarks.Misjudged.class,
                        misjudged -> assertThat(misjudged.outOfOrder).isFalse());
    }
}
