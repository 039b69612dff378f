package io.github.flinkdbscan.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchTest {
    private static final DbscanParameters PARAMETERS = new DbscanParameters(1.5, 2);

    @TempDir
    Path folder;

    @Test
    void fileIsReadLittleEndianAndCheckedAgainstItsHeader() throws IOException {
        byte[] bytes = ByteBuffer.allocate(16)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(2)
                .putInt(1)
                .putFloat(0.5f)
                .putFloat(-2)
                .array();
        assertThat(PointFile.read(Files.write(folder.resolve("two.bin"), bytes), PARAMETERS)
                        .coordinates())
                .containsExactly(0.5, -2);
        for (int length = 0; length < bytes.length; length++) {
            Path cut = Files.write(folder.resolve("cut.bin"), Arrays.copyOf(bytes, length));
            assertThatThrownBy(() -> PointFile.read(cut, PARAMETERS)).hasMessageContaining("is no benchmark file");
        }
    }

    @Test
    void generatedSetReachesAPeerAsItIsTimed() throws IOException {
        Workload set = Suite.yardstick(100);
        PointFile.write(folder.resolve("set"), set);
        assertThat(PointFile.read(folder.resolve("set"), PARAMETERS).coordinates())
                .isEqualTo(Arrays.stream(set.coordinates()).map(x -> (float) x).toArray());
    }

    @Test
    void layersOfEveryShapeAreMoreThanEpsApart() {
        SplittableRandom random = new SplittableRandom(1);
        for (int tried = 0; tried < 100; tried++) {
            Layers shape = Layers.random(random, 1 + tried % 8).varied(random);
            Workload set = shape.workload("", 300);
            assertThat(new JvmEngine(Algorithm.AUTO)
                            .cluster(Points.of(set.space(), set.coordinates()), new DbscanParameters(1, 1))
                            .clusterCount())
                    .as("%s", shape)
                    .isGreaterThanOrEqualTo(2);
        }
    }

    @Test
    void peerGetsItsArgumentsWholeAndItsLastLineCounts() throws Exception {
        Peer peer = new Peer(
                "echo", "f() { echo seconds=9 clusters=9 noise=9; echo \"seconds=$2 clusters=$3 noise=${#1}\"; }; f");
        assertThat(peer.time(Path.of("a b;"), PARAMETERS)).isEqualTo(new Timing(1.5, 2, 4));
        assertThatThrownBy(() -> new Peer("mute", "true").time(folder, PARAMETERS))
                .hasMessageContaining("mute printed no line");
    }

    @Test
    void hardSetsAreWhatTheirNamesSay() {
        Map<String, Supplier<Workload>> sets = Suite.of(2000);
        Map.of(
                        "copies",
                        1,
                        "near-blobs",
                        2,
                        "near-heaps",
                        2,
                        "huge-eps",
                        1,
                        "globe-5m",
                        0,
                        "roads-gps",
                        2,
                        "hub2d",
                        1,
                        "tube3d",
                        2,
                        "cubes5d",
                        3)
                .forEach((name, clusters) -> assertThat(sets.get(name)
                                .get()
                                .run(new JvmEngine(Algorithm.AUTO), PhaseListener.NONE)
                                .clusterCount())
                        .as(name)
                        .isEqualTo(clusters));
    }
}
