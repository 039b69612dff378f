package io.github.flinkdbscan.operator.internal.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterOptionTest;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

class EmissionInTurnsTest {
    private static final ClusterSpec TUMBLING =
            ClusterOptionTest.base().set(ClusterOption.SLIDE, null).build();
    private static final List<String> TEXTS = EchoStage.texts("a", 100);

    @Test
    void watermarkWaitsForTheLastTurnAndInputIsTakenBetweenTurns() throws Exception {
        try (EchoStage stage = new EchoStage(TUMBLING, null, true, 1)) {
            stage.add(TEXTS, 0);
            stage.harness.processWatermark(9_999);
            assertThat(stage.output()).hasSizeBetween(1, 40);
            assertThat(stage.watermarks()).isEmpty();

            stage.add(List.of("a/next", "b/next"), 10_000);
            stage.add(List.of("a/behind"), 0);
            assertThat(stage.output()).hasSizeLessThan(41).endsWith("late a/behind");

            stage.harness.setProcessingTime(1);
            assertThat(stage.output().stream().filter(text -> !text.startsWith("late")))
                    .containsExactlyElementsOf(TEXTS);
            assertThat(stage.watermarks()).containsExactly(9_999L);
            assertThat(stage.windows).as("worked out once, not in each turn").hasSize(1);

            stage.harness.processWatermark(19_999);
            stage.harness.getOperator().finish();
            assertThat(stage.output()).contains("a/next", "b/next");
            assertThat(stage.watermarks()).containsExactly(9_999L, 19_999L);
        }
    }

    @Test
    void restoreInTheMiddleOfAWindowEmitsExactlyTheRest() throws Exception {
        List<String> emitted = new ArrayList<>();
        OperatorSubtaskState saved = null;
        int runs = 0;
        for (; emitted.size() < TEXTS.size() && runs < 10; runs++) {
            try (EchoStage stage = new EchoStage(TUMBLING, saved, true, 1)) {
                stage.add(saved == null ? TEXTS : List.of(), 0);
                stage.harness.processWatermark(9_999);
                saved = stage.checkpoint();
                emitted.addAll(stage.output());
            }
        }
        assertThat(emitted).isEqualTo(TEXTS);
        assertThat(runs).as("one for each chunk").isEqualTo(4);
    }

    @Test
    void withoutUnalignedCheckpointsAWindowIsEmittedAtOnce() throws Exception {
        try (EchoStage stage = new EchoStage(TUMBLING, null)) {
            stage.add(TEXTS, 0);
            stage.harness.processWatermark(9_999);
            assertThat(stage.output()).isEqualTo(TEXTS);
            assertThat(stage.watermarks()).containsExactly(9_999L);
        }
    }
}
