package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Intel's compiler, for an integrated GPU. {@code -Dflinkdbscan.intel=skl,dg2-g10,pvc} names other devices. */
class IntelCompilerITCase {
    private static final Pattern SPILL = Pattern.compile("kernel (\\w+) .*spilled around (\\d+)");

    @TempDir
    Path folder;

    /** Between them, these programs have each setting of the source both on and off. */
    @ParameterizedTest
    @CsvSource({"gps, false, false", "plane, true, true", "moving, true, false", "rate, false, true"})
    void programCompilesAndItsSpillsAreReported(String kind, boolean keyed, boolean wide) throws Exception {
        Space space = kind.equals("gps")
                ? Space.gps()
                : kind.equals("plane") ? Space.sensors(2) : RandomBatch.TIME_AND_HEADING;
        for (String device :
                System.getProperty("flinkdbscan.intel", wide ? "skl" : "tgllp").split(",")) {
            boolean float64 = List.of("skl", "pvc").contains(device);
            if (wide && !float64) {
                continue;
            }
            String source = kind.equals("rate")
                    ? KernelSource.file("float64_rate")
                    : KernelSource.of(new Axes(space, keyed), new LaunchShape(1, 128, 1, float64, false), wide);
            String log = Tools.run(
                    Map.of(),
                    List.of(
                            Tools.command("ocloc"),
                            "compile",
                            "-device",
                            device,
                            "-options",
                            "-cl-std=CL1.2",
                            "-out_dir",
                            folder.toString(),
                            "-file",
                            Files.writeString(folder.resolve("kernels.cl"), source)
                                    .toString()));
            assertThat(log).contains("Build succeeded");
            System.out.println(kind + " on " + device + " spills "
                    + SPILL.matcher(log)
                            .results()
                            .map(spill -> spill.group(1) + "=" + spill.group(2))
                            .toList());
        }
    }
}
