package io.github.flinkdbscan.operator.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackOperatorTest {
    private final Settings<String> settings = Harnesses.settings(Harnesses.tumbling());

    @Test
    void blockGoesOutBeforeTheWatermarkThatClosesItsWindowAndNoSooner() throws Exception {
        try (OneInputStreamOperatorTestHarness<String, Object> stage = Harnesses.pack(settings)) {
            stage.processElement("a 1", 0);
            stage.processElement("b 1", 10_000);
            stage.processElement("c 1", 9_999);
            stage.processWatermark(9_998);
            assertThat(Harnesses.unpacked(stage)).isEmpty();
            stage.processWatermark(9_999);
            assertThat(Harnesses.unpacked(stage)).containsExactly(List.of("a 1", "c 1"));
            assertThat(stage.getOutput()).last().isEqualTo(new Watermark(9_999));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"checkpoint", "idle", "wait", "end"})
    void nothingIsHeldPast(String event) throws Exception {
        try (OneInputStreamOperatorTestHarness<String, Object> stage = Harnesses.pack(settings)) {
            stage.processElement("a 1", 0);
            switch (event) {
                case "checkpoint" -> stage.prepareSnapshotPreBarrier(1);
                case "idle" -> stage.processWatermarkStatus(WatermarkStatus.IDLE);
                case "wait" -> stage.setProcessingTime(100);
                default -> stage.getOperator().finish();
            }
            assertThat(Harnesses.unpacked(stage)).containsExactly(List.of("a 1"));
        }
    }

    @Test
    void recordThatMayBeRejectedGoesAloneAndAtOnce() throws Exception {
        try (OneInputStreamOperatorTestHarness<String, Object> stage = Harnesses.pack(settings)) {
            stage.processWatermark(9_999);
            stage.processElement("late 1 raw", 0);
            stage.processElement("bad NaN raw", 10_000);
            assertThat(Harnesses.unpacked(stage)).containsExactly("late 1 raw", "bad NaN raw");
        }
    }

    private Object blockOf(String... records) throws Exception {
        try (OneInputStreamOperatorTestHarness<String, Object> stage = Harnesses.pack(settings)) {
            for (String record : records) {
                stage.processElement(record, 0);
            }
            stage.getOperator().finish();
            return stage.extractOutputValues().get(0);
        }
    }

    private static KeyedOneInputStreamOperatorTestHarness<String, Object, Assignment<String>> cluster(
            Settings<String> settings) throws Exception {
        return Harnesses.keyed(
                new ClusterOperator<>(settings, Fence.none(), Types.STRING),
                Outputs.assignments(Types.STRING),
                null,
                false);
    }

    @Test
    void blockThatTheNextStageFindsLateIsRejectedAsItCame() throws Exception {
        try (KeyedOneInputStreamOperatorTestHarness<String, Object, Assignment<String>> stage = cluster(settings)) {
            stage.processWatermark(9_999);
            stage.processElement(blockOf("a 1", "b 1 raw", "c 1"), 9_999);
            assertThat(stage.getSideOutput(Outputs.rejections(Types.STRING)))
                    .map(rejection -> rejection.getValue().reason() + " "
                            + rejection.getValue().record())
                    .containsExactly("LATE a 1", "LATE b 1 raw", "LATE c 1");
        }
    }

    /** The points are 5 apart as they were packed, and 0.5 under the scale of the run that gets them. */
    @Test
    void blockThatWasInFlightAtARestoreIsMeasuredAnew() throws Exception {
        Settings<String> scaled = Harnesses.settings(Harnesses.tumbling().set(ClusterOption.SCALE, List.of(10.0)));
        try (KeyedOneInputStreamOperatorTestHarness<String, Object, Assignment<String>> stage = cluster(scaled)) {
            stage.processElement(blockOf("a 0 raw", "b 5"), 9_999);
            stage.processWatermark(9_999);
            assertThat(stage.extractOutputValues())
                    .map(assignment -> assignment.record() + " " + assignment.role())
                    .containsExactly("a 0 CORE", "b 5 CORE");
        }
    }
}
