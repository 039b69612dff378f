package io.github.flinkdbscan.operator.internal.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterOptionTest;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.Chunk;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

class WindowStoreTest {
    private static final ClusterSpec TUMBLING =
            ClusterOptionTest.base().set(ClusterOption.SLIDE, null).build();

    @Test
    void recordsComeBackInTheirOrderAcrossChunksKeysAndARestore() throws Exception {
        List<String> first = EchoStage.texts("a", 100);
        List<String> second = EchoStage.texts("b", 3);
        OperatorSubtaskState saved;
        try (EchoStage stage = new EchoStage(TUMBLING, null)) {
            stage.add(first.subList(0, 50), 1);
            stage.add(second, 10_000);
            saved = stage.checkpoint();
        }
        try (EchoStage stage = new EchoStage(TUMBLING, saved)) {
            stage.add(first.subList(50, 100), 9_999);
            stage.harness.processWatermark(9_998);
            assertThat(stage.output()).isEmpty();
            stage.harness.processWatermark(19_999);
            assertThat(stage.output())
                    .isEqualTo(Stream.concat(first.stream(), second.stream()).toList());
            assertThat(stage.windows).containsExactly("4 chunks, 100 records", "1 chunks, 3 records");
        }
    }

    @Test
    void windowGoesIntoStateOnlyAtACheckpointAndBlocksKeepTheirPlaceAmongSingleRecords() throws Exception {
        List<String> texts = EchoStage.texts("a", 60);
        try (EchoStage stage = new EchoStage(TUMBLING, null)) {
            stage.add(texts.subList(0, 2), 0);
            for (List<String> part : List.of(texts.subList(2, 5), texts.subList(5, 40), texts.subList(40, 41))) {
                stage.harness.processElement(Block.of("a", Chunk.of(StringSerializer.INSTANCE, part)), 0);
            }
            stage.add(texts.subList(41, 60), 0);
            assertThat(stage.harness.numKeyedStateEntries()).isZero();
            stage.harness.prepareSnapshotPreBarrier(1);
            assertThat(stage.harness.numKeyedStateEntries())
                    .as("the header and the chunks")
                    .isEqualTo(2);
            stage.harness.processWatermark(9_999);
            assertThat(stage.output()).isEqualTo(texts);
            assertThat(stage.windows).containsExactly("3 chunks, 60 records");
            assertThat(stage.harness.numKeyedStateEntries()).isZero();
        }
    }

    @Test
    void windowsPastTheBudgetOfTheHeapGoIntoStateAndComeBackWhole() throws Exception {
        try (EchoStage stage = new EchoStage(TUMBLING, null, false, 1, false, 100_000)) {
            for (String key : List.of("a", "b", "a")) {
                stage.add(EchoStage.texts(key, 3000), 0);
            }
            assertThat(stage.harness.numKeyedStateEntries()).isPositive();
            stage.harness.processWatermark(9_999);
            assertThat(stage.output().stream()
                            .filter(text -> text.startsWith("a"))
                            .toList())
                    .isEqualTo(Stream.of(1, 2)
                            .flatMap(twice -> EchoStage.texts("a", 3000).stream())
                            .toList());
            assertThat(stage.output().size()).isEqualTo(9000);
            assertThat(stage.harness.numKeyedStateEntries()).isZero();
        }
    }

    @Test
    void checkpointAfterEveryRecordDoesNotLeaveAChunkForEach() throws Exception {
        try (EchoStage stage = new EchoStage(TUMBLING, null)) {
            for (int i = 0; i < 50; i++) {
                stage.add(List.of("a/" + i), 0);
                stage.checkpoint();
            }
            stage.harness.processWatermark(9_999);
            assertThat(stage.windows).containsExactly("1 chunks, 50 records");
            assertThat(stage.output()).startsWith("a/0", "a/1").endsWith("a/49").hasSize(50);
        }
    }

    @Test
    void recordsPastTheLimitAreCountedButNotStoredEvenUnderAHigherLimitLater() throws Exception {
        OperatorSubtaskState saved;
        try (EchoStage stage = new EchoStage(
                TUMBLING.toBuilder().set(ClusterOption.MAX_POINTS, 5).build(), null)) {
            stage.add(EchoStage.texts("a", 8), 0);
            saved = stage.checkpoint();
        }
        try (EchoStage stage = new EchoStage(TUMBLING, saved)) {
            stage.add(EchoStage.texts("a", 2), 0);
            stage.harness.processWatermark(9_999);
            assertThat(stage.windows).containsExactly("1 chunks, 10 records, over");
            assertThat(stage.output()).isEqualTo(EchoStage.texts("a", 5));
        }
    }

    @Test
    void slidingWindowReadsEachPaneForAsLongAsItHoldsItAndThenLeavesNoState() throws Exception {
        try (EchoStage stage = new EchoStage(ClusterOptionTest.base().build(), null)) {
            stage.add(List.of("a/early"), 0);
            stage.add(List.of("a/late"), 5_000);
            stage.harness.processWatermark(60_000);
            assertThat(stage.output()).containsExactly("a/early", "a/early", "a/late", "a/late");
            assertThat(stage.harness.numKeyedStateEntries()).isZero();
            assertThat(stage.harness.numEventTimeTimers()).isZero();
        }
    }
}
