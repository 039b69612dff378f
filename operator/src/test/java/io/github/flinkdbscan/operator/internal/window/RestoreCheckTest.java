package io.github.flinkdbscan.operator.internal.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterOptionTest;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.settings.StoredOptions;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a stage lets a restore change. */
class RestoreCheckTest {
    private static final ClusterSpec UNTILED = ClusterOptionTest.base().build();
    private static final ClusterSpec TILED =
            ClusterOptionTest.base().set(ClusterOption.TILE_SIZE, 10.0).build();

    static List<ClusterOption<?>> options() {
        return ClusterOption.values();
    }

    @ParameterizedTest
    @MethodSource("options")
    void restoreDoesWhatTheOptionDeclares(ClusterOption<?> option) throws Exception {
        String never = "the saved state is for";
        String notNow = "a window was half emitted";
        List<String> expected = switch (option.onRestore()) {
            case NEVER_CHANGE -> List.of(never, never, never);
            case CHANGE_BETWEEN_WINDOWS_UNLESS_TILED -> List.of("", notNow, never);
            case CHANGE_BETWEEN_WINDOWS -> List.of("", notNow, "");
            case CHANGE_FREELY -> List.of("", "", "");
        };
        assertThat(List.of(
                        refusal(UNTILED, false, option), refusal(UNTILED, true, option), refusal(TILED, false, option)))
                .as("between windows, in one, and with tiles")
                .isEqualTo(expected);
    }

    /** The start of the message, or empty if the restore is allowed. */
    private static String refusal(ClusterSpec base, boolean halfEmitted, ClusterOption<?> option) throws Exception {
        ClusterSpec spec = ClusterOptionTest.readyFor(base, option);
        ClusterSpec other = ClusterOptionTest.changed(spec, option);
        try (EchoStage stage = new EchoStage(other, saved(spec, halfEmitted))) {
            return String.join("", stage.output());
        } catch (SuppressRestartsException e) {
            assertThat(e.getCause())
                    .hasMessageContaining(option.phrase(spec))
                    .hasMessageContaining(option.phrase(other));
            return e.getCause().getMessage().replaceFirst("( under)? \\[.*", "");
        }
    }

    private static OperatorSubtaskState saved(ClusterSpec spec, boolean halfEmitted) throws Exception {
        try (EchoStage stage = new EchoStage(spec, null, halfEmitted, 1)) {
            stage.add(EchoStage.texts("a", 100), 0);
            stage.harness.processWatermark(4_999);
            return stage.checkpoint();
        }
    }

    @Test
    void halfEmittedWindowStaysGuardedThroughARunThatNeverGetsItsWatermark() throws Exception {
        OperatorSubtaskState again;
        try (EchoStage stage = new EchoStage(UNTILED, saved(UNTILED, true))) {
            again = stage.checkpoint();
        }
        assertThatThrownBy(() -> new EchoStage(ClusterOptionTest.changed(UNTILED, ClusterOption.EPS), again))
                .cause()
                .hasMessageContaining("half emitted");
    }

    @Test
    void closedWindowStaysClosedThroughTwoRestoresAndARescale() throws Exception {
        OperatorSubtaskState again;
        try (EchoStage stage = new EchoStage(UNTILED, saved(UNTILED, false))) {
            again = stage.checkpoint();
        }
        String key = IntStream.range(0, 100)
                .mapToObj(i -> "k" + i)
                .filter(name -> KeyGroupRangeAssignment.assignKeyToParallelOperator(name, 8, 2) == 0)
                .findFirst()
                .orElseThrow();
        try (EchoStage stage = new EchoStage(UNTILED, again, false, 2)) {
            stage.add(List.of(key + "/closed"), 4_999);
            stage.add(List.of(key + "/open"), 5_000);
            assertThat(stage.output()).containsExactly("late " + key + "/closed");
        }
    }

    @Test
    void summariesCanBeAddedToTilesOnlyBetweenWindows() throws Exception {
        assertThatThrownBy(() -> new EchoStage(TILED, saved(TILED, true), false, 1, true))
                .cause()
                .hasMessageContaining("summaries would lack points");
        for (ClusterSpec spec : List.of(UNTILED, TILED)) {
            try (EchoStage stage = new EchoStage(spec, saved(spec, false), true, 1, true)) {
                stage.harness.processWatermark(9_999);
                try (EchoStage summarisedAllAlong = new EchoStage(spec, stage.checkpoint(), false, 1, true)) {
                    summarisedAllAlong.harness.processWatermark(9_999);
                    assertThat(stage.output().size()
                                    + summarisedAllAlong.output().size())
                            .isEqualTo(100);
                }
            }
        }
    }

    /** Each key here stands for a tile. The turn ends after the first, with none of them half emitted. */
    @Test
    void tiledWindowIsHalfEmittedAlsoBetweenTwoOfItsTiles() throws Exception {
        try (EchoStage stage = new EchoStage(TILED, null, true, 1)) {
            stage.add(List.of("a/1", "b/1", "c/1"), 0);
            stage.harness.processWatermark(4_999);
            assertThat(stage.output()).hasSizeLessThan(3);
            OperatorSubtaskState saved = stage.checkpoint();
            assertThatThrownBy(() -> new EchoStage(TILED, saved, false, 1, true))
                    .cause()
                    .hasMessageContaining("summaries would lack points");
        }
    }

    @Test
    void stateOfAnEndedInputIsRefusedAtTheFirstRecord() throws Exception {
        OperatorSubtaskState drained;
        try (EchoStage stage = new EchoStage(UNTILED, null)) {
            stage.harness.processWatermark(Long.MAX_VALUE);
            drained = stage.checkpoint();
        }
        try (EchoStage stage = new EchoStage(UNTILED, drained)) {
            assertThatThrownBy(() -> stage.add(List.of("a/1"), 0)).cause().hasMessageContaining("drained");
        }
    }

    @Test
    void laterFormatAndRescaledUnalignedCheckpointAreRefused() {
        String layout = StoredOptions.fixed(UNTILED);
        assertThat(new RestorePoint(RestorePoint.FORMAT + 1, layout, null, 0, 0).conflictWith(UNTILED))
                .contains("this version reads up to");
        assertThat(new RestorePoint(RestorePoint.FORMAT, layout, null, 0, 2).conflictWith(3))
                .contains("unaligned checkpoint of parallelism 2");
        assertThat(new RestorePoint(RestorePoint.FORMAT, layout, null, 0, 2).conflictWith(2))
                .isNull();
        assertThat(new RestorePoint(RestorePoint.FORMAT, layout, null, 0, 1).conflictWith(3))
                .isNull();
    }
}
