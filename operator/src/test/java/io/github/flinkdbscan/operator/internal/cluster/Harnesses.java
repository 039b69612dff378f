package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterOptionTest;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.block.Block;
import io.github.flinkdbscan.operator.internal.block.ChunkReader;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.WindowedOperator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.util.Collector;

/** The first stages in Flink's test harness. A record is a text such as "id 4.5": its id, its position, and then anything. */
final class Harnesses {
    private Harnesses() {}

    static ClusterSpec.Builder tumbling() {
        return ClusterOptionTest.base()
                .set(ClusterOption.SLIDE, null)
                .set(ClusterOption.ENGINE, EngineOptions.of(EngineKind.JVM));
    }

    static Settings<String> settings(ClusterSpec.Builder spec) {
        Settings<String> settings = new Settings<>(
                "test",
                new RecordFields<String>(
                        spec.build(),
                        text -> new double[] {Double.parseDouble(text.split(" ")[1])},
                        List.of(),
                        null,
                        text -> text.split(" ")[0],
                        null,
                        text -> text.endsWith(" raw") ? text.replace(" raw", "") : text));
        settings.rejectionReaders().add();
        return settings;
    }

    static OneInputStreamOperatorTestHarness<String, Object> pack(Settings<String> settings) throws Exception {
        OneInputStreamOperatorTestHarness<String, Object> stage = new OneInputStreamOperatorTestHarness<>(
                new PackOperator<>(settings, Fence.none(), new Same(), Types.STRING));
        stage.setup(Parcels.of(Types.STRING).createSerializer(new SerializerConfigImpl()));
        stage.open();
        return stage;
    }

    /** Every element has one key. With {@code inTurns}, the stage emits as it does under unaligned checkpoints. */
    static <O> KeyedOneInputStreamOperatorTestHarness<String, Object, O> keyed(
            WindowedOperator<O> operator, TypeInformation<O> output, OperatorSubtaskState from, boolean inTurns)
            throws Exception {
        KeyedOneInputStreamOperatorTestHarness<String, Object, O> stage =
                new KeyedOneInputStreamOperatorTestHarness<>(operator, element -> "", Types.STRING);
        stage.getEnvironment()
                .getJobConfiguration()
                .set(CheckpointingOptions.ENABLE_UNALIGNED, inTurns)
                .set(CheckpointingOptions.ENABLE_UNALIGNED_INTERRUPTIBLE_TIMERS, inTurns);
        stage.setup(output.createSerializer(new SerializerConfigImpl()));
        if (from != null) {
            stage.initializeState(from);
        }
        stage.open();
        return stage;
    }

    static OperatorSubtaskState checkpoint(AbstractStreamOperatorTestHarness<?> stage) throws Exception {
        stage.prepareSnapshotPreBarrier(1);
        return stage.snapshot(1, 0);
    }

    /** Each block as the list of its records. */
    static List<Object> unpacked(AbstractStreamOperatorTestHarness<Object> stage) throws IOException {
        List<Object> output = new ArrayList<>();
        for (Object parcel : stage.extractOutputValues()) {
            Block<String> block = Parcels.of(Types.STRING).asBlock(parcel);
            output.add(block == null ? parcel : new ChunkReader<String>().records(block.chunk()));
        }
        return output;
    }

    private static final class Same extends ProcessFunction<String, String> {
        @Override
        public void processElement(String text, Context context, Collector<String> out) {
            out.collect(text);
        }
    }
}
