package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@link HabitCheck} on PoCL, with a layer between that behaves as a GPU's driver may. */
class GpuHabitsITCase {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"watchdog", "lost-kernel", "half-kernel", "separate-memory", "gpu-type", "slow-float64"})
    void engineCopesWith(String habit) throws Exception {
        Tools.openCl();
        Tools.require(Files.exists(Path.of("/usr/include/CL/cl_layer.h")), "the OpenCL headers");
        String layer = folder.resolve("gpu_layer.so").toString();
        Tools.run(
                Map.of(),
                List.of(
                        Tools.clang(),
                        "-shared",
                        "-fPIC",
                        "-Wall",
                        "-Werror",
                        "-o",
                        layer,
                        "src/test/resources/gpu_layer.c"));
        Map<String, String> environment = Map.of(
                "OPENCL_LAYERS",
                layer,
                "GPU_HABIT",
                habit,
                "WATCHDOG_STEPS",
                "1000000",
                "LOSE_WHILE_EXISTS",
                folder.resolve("lose").toString());
        assertThat(Tools.run(
                        environment,
                        List.of(
                                Tools.java(),
                                "-cp",
                                System.getProperty("java.class.path"),
                                HabitCheck.class.getName())))
                .contains("passed");
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1", "2, 1", "7.9, 1", "16, 4", "32, 8", "64, 8", "NaN, 1"})
    void onlySlowFloat64KeepsTheFloat32FilterLonger(double slowdown, int patience) {
        assertThat(Float64Rate.patienceFor(slowdown)).isEqualTo(patience);
    }
}
