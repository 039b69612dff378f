package io.github.flinkdbscan.operator.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterOptionTest;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.block.ChunkReader;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatestPerIdTest {
    private record Fix(String id, long time) {
        String text() {
            return id + " " + time;
        }
    }

    private static KeyedOneInputStreamOperatorTestHarness<String, Object, Object> admit(
            ClusterSpec.Builder spec, OperatorSubtaskState from) throws Exception {
        Settings<String> settings = Harnesses.settings(spec.set(ClusterOption.LATEST_PER_ID, true));
        return Harnesses.keyed(
                new AdmitOperator<>(settings, Fence.none(), Types.STRING), Parcels.of(Types.STRING), from, true);
    }

    private static Stream<String> sent(AbstractStreamOperatorTestHarness<Object> stage) throws IOException {
        List<String> sent = new ArrayList<>();
        for (StreamRecord<?> element : stage.extractOutputStreamRecords()) {
            long window = element.getTimestamp() / 5000 * 5000;
            new ChunkReader<String>()
                    .records(
                            Parcels.of(Types.STRING).asBlock(element.getValue()).chunk())
                    .forEach(text -> sent.add(window + ": " + text));
        }
        return sent.stream();
    }

    /** So an id's position is on the heap, or in state, or on the heap in place of one in state. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void slidingWindowsGetEachIdsLatestPositionWhereverCheckpointsAndRestoresFall(int seed) throws Exception {
        SplittableRandom random = new SplittableRandom(seed);
        List<Fix> fixes = LongStream.range(0, 300)
                .mapToObj(i -> new Fix("v" + random.nextInt(40), 100 * i + random.nextInt(3000)))
                .toList();
        List<String> sent = new ArrayList<>();
        KeyedOneInputStreamOperatorTestHarness<String, Object, Object> stage = admit(ClusterOptionTest.base(), null);
        for (int i = 0; i < fixes.size(); i++) {
            stage.processElement(fixes.get(i).text(), fixes.get(i).time());
            stage.processWatermark(100L * i);
            OperatorSubtaskState saved = random.nextInt(10 * seed) == 0 ? Harnesses.checkpoint(stage) : null;
            if (saved != null && random.nextBoolean()) {
                sent(stage).forEach(sent::add);
                stage.close();
                stage = admit(ClusterOptionTest.base(), saved);
            }
        }
        stage.processWatermark(60_000);
        stage.getOperator().finish();
        sent(stage).forEach(sent::add);
        assertThat(stage.numEventTimeTimers()).isZero();
        stage.close();
        assertThat(sent).containsExactlyInAnyOrderElementsOf(expected(fixes));
    }

    private static List<String> expected(List<Fix> fixes) {
        List<String> expected = new ArrayList<>();
        for (long slide = 0; slide < 50_000; slide += 5000) {
            Map<String, Fix> latest = new HashMap<>();
            for (Fix fix : fixes) {
                if (fix.time() >= slide - 5000 && fix.time() < slide + 5000) {
                    latest.merge(fix.id(), fix, BinaryOperator.maxBy(Comparator.comparingLong(Fix::time)));
                }
            }
            for (Fix fix : latest.values()) {
                expected.add(slide + ": " + fix.text());
            }
        }
        return expected;
    }

    @Test
    void checkpointWhileAWindowIsBeingSentHoldsExactlyTheRest() throws Exception {
        int ids = 60_000;
        OperatorSubtaskState saved;
        List<String> sent = new ArrayList<>();
        try (KeyedOneInputStreamOperatorTestHarness<String, Object, Object> stage = admit(Harnesses.tumbling(), null)) {
            for (int id = 0; id < ids; id++) {
                stage.processElement("v" + id + " 1", 0);
            }
            stage.processWatermark(9_999);
            saved = Harnesses.checkpoint(stage);
            sent(stage).forEach(sent::add);
        }
        assertThat(sent.size()).isBetween(1, ids - 1);
        try (KeyedOneInputStreamOperatorTestHarness<String, Object, Object> stage =
                admit(Harnesses.tumbling(), saved)) {
            stage.processWatermark(9_999);
            stage.getOperator().finish();
            sent(stage).forEach(sent::add);
        }
        assertThat(sent.size()).isEqualTo(ids).isEqualTo(new HashSet<>(sent).size());
    }
}
