package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A driver that starts to fail in mid-run, made by an OpenCL layer. Both jobs go to one TaskManager, one after the other. */
class DeviceFaultITCase {
    private static final int POINTS = 30_000;

    @TempDir
    Path folder;

    @Test
    void autoRedoesTheWindowOnTheJvmAndOpenClFailsTheTask() throws Exception {
        Tools.openCl();
        Tools.require(Files.exists(Path.of("/usr/include/CL/cl_layer.h")), "the OpenCL headers");
        Path layer = folder.resolve("failing_layer.so");
        Path trigger = folder.resolve("fail");
        Tools.run(
                Map.of(),
                List.of(
                        Tools.clang(),
                        "-shared",
                        "-fPIC",
                        "-Wall",
                        "-Werror",
                        "-o",
                        layer.toString(),
                        "src/test/resources/failing_layer.c"));
        List<String> records = Pings.windows(0, 2, POINTS);
        try (Broker broker = new Broker(folder.resolve("kafka"));
                StandaloneFlink flink = new StandaloneFlink(
                        folder,
                        1,
                        Map.of("OPENCL_LAYERS", layer.toString(), "FAIL_WHILE_EXISTS", trigger.toString()))) {
            for (String engine : List.of("auto", "opencl")) {
                Files.deleteIfExists(trigger);
                broker.create(engine, 1);
                broker.send(engine, 0, records);
                String job = flink.submit(
                        "-p 1 -Drestart-strategy.type=none",
                        broker.flags(engine),
                        Pings.RULE,
                        "--idle-timeout 1h --engine " + engine);
                broker.await(engine + "-out", POINTS);
                Await.until("device memory", () -> flink.metric(job, "deviceMemoryBytes") > 0);
                Files.createFile(trigger);
                broker.send(engine, 0, List.of(Pings.at("next", 600)));
                if (engine.equals("auto")) {
                    Pings.assertSame(
                            broker.await("auto-out", 2 * POINTS),
                            Pings.Expected.of(records, folder, "").assignments());
                    Await.until(
                            "the metrics",
                            () -> flink.metric(job, "engineFallbacks") == 1
                                    && flink.metric(job, "dbscan.points") == 2 * POINTS);
                    assertThat(flink.taskManagerLog())
                            .containsPattern("WARN.*Redoing a batch of 30000 points on the JVM.*CL_OUT_OF_RESOURCES");
                    flink.stopWithSavepoint(job);
                } else {
                    flink.awaitState(job, "FAILED");
                    assertThat(flink.failures(job)).contains("OpenCL failed on", "CL_OUT_OF_RESOURCES");
                }
            }
        }
    }
}
