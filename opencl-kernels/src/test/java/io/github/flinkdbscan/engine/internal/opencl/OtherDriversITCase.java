package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What stands in for a GPU: a simulator that checks every access, a second driver, and the vendors' compilers. */
class OtherDriversITCase {
    /** The accesses whose races {@code device_batch.cl} and {@code union_find.cl} explain. */
    private static final Pattern EXPLAINED = Pattern.compile(
            "racy_(cell|load|store)|atomic_cmpxchg\\(|atomic_add\\(&batch->status->exact_checks|atomic_add\\(&status->long_walks");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"cpu", "gpu"})
    void oclgrindFindsNoBadAccessAndNoUnexplainedRace(String shape) throws Exception {
        Path prefix = Path.of(Tools.command("oclgrind")).getParent().getParent();
        Path log = folder.resolve("oclgrind.log");
        String output = onDriver(
                prefix.resolve("lib/oclgrind/liboclgrind-rt-icd.so").toString(),
                Map.of(
                        "OCLGRIND_DATA_RACES",
                        "1",
                        "OCLGRIND_UNIFORM_WRITES",
                        "1",
                        "OCLGRIND_CHECK_API",
                        "1",
                        "OCLGRIND_LOG",
                        log.toString(),
                        "OCLGRIND_MAX_ERRORS",
                        "10000000"),
                DriverCheck.class,
                shape,
                "2100",
                "3");
        assertThat(output).contains("done on Oclgrind").doesNotContain("refused", "Oclgrind - OpenCL runtime error");
        List<String> reports = reports(Files.readString(log));
        assertThat(reports)
                .as("the union-find's races, which show that the detector is on")
                .isNotEmpty();
        assertThat(reports.stream().filter(report -> !isExplained(report)).limit(3))
                .isEmpty();
    }

    @Test
    void otherReportsAreNotTakenForExplained() {
        String race = "Read-write data race at global memory\n\tAt line 1:\n\t  %s\n\tAt line 2:\n\t  %s\n";
        assertThat(isExplained(race.formatted("*racy_cell", "atomic_cmpxchg(p)")))
                .isTrue();
        assertThat(isExplained(race.formatted("*racy_cell", "mates[i] = set;"))).isFalse();
        assertThat(isExplained("Invalid read of size 4\n\tAt line 1:\n\t  *racy_cell\n"))
                .isFalse();
    }

    @Test
    void rusticlGivesTheSameLabelsWithoutFloat64() throws Exception {
        assertThat(onRusticl(DriverCheck.class, "gpu", "3000", "12"))
                .contains("done on llvmpipe", "without float64")
                .doesNotContain("refused");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-target nvptx64-nvidia-nvcl -S", "-target amdgcn-amd-amdhsa -mcpu=gfx1030 -nogpulib -c"})
    void kernelsCompileForGpusWithoutWarnings(String target) throws Exception {
        LaunchShape shape = new LaunchShape(1, 128, 1, true, false);
        Axes gps = new Axes(Space.gps(), false);
        String usual = KernelSource.of(gps, shape, false);
        for (String source : List.of(
                usual,
                KernelSource.of(new Axes(Space.sensors(8).within(Condition.angle(1)), true), shape, true),
                KernelSource.of(gps, shape.withoutFloat64(), false))) {
            Path compiled = folder.resolve("kernels.out");
            List<String> command = new ArrayList<>(List.of(
                    Tools.clang(),
                    "-x",
                    "cl",
                    "-cl-std=CL1.2",
                    "-Wall",
                    "-Werror",
                    "-Wno-unused",
                    "-o",
                    compiled.toString()));
            command.addAll(List.of(target.split(" ")));
            // Optimising the rarer programs would take a minute.
            command.add(source.equals(usual) ? "-O2" : "-O0");
            command.add(Files.writeString(folder.resolve("kernels.cl"), source).toString());
            Tools.run(Map.of(), command);
            assertThat(Files.readString(compiled, StandardCharsets.ISO_8859_1)).contains("link_packets");
        }
    }

    @Test
    void deviceThatCutsLoopsShortIsCaughtAndNotBelieved() throws Exception {
        assertThat(onRusticl(LoopCheck.class))
                .contains("100 turns: ran=true reported=false", "100000 turns: ran=false reported=true");
    }

    private String onRusticl(Class<?> main, String... arguments) throws Exception {
        Path icd = Path.of("/etc/OpenCL/vendors/rusticl.icd");
        Tools.require(Files.exists(icd), "Mesa's Rusticl");
        return onDriver(Files.readString(icd), Map.of("RUSTICL_ENABLE", "llvmpipe"), main, arguments);
    }

    private String onDriver(String library, Map<String, String> settings, Class<?> main, String... arguments)
            throws Exception {
        Tools.openCl();
        Path vendors = Files.createDirectories(folder.resolve("vendors"));
        Files.writeString(vendors.resolve("only.icd"), library);
        Map<String, String> environment = new HashMap<>(settings);
        environment.put("OCL_ICD_VENDORS", vendors.toString());
        List<String> command =
                new ArrayList<>(List.of(Tools.java(), "-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        return Tools.run(environment, command);
    }

    private static List<String> reports(String log) {
        return Arrays.stream(log.split("(?m)^(?=\\S)"))
                .filter(report -> !report.isBlank())
                .toList();
    }

    private static boolean isExplained(String report) {
        List<String> lines = Pattern.compile("At line \\d+.*\\n(.*)")
                .matcher(report)
                .results()
                .map(match -> match.group(1))
                .toList();
        return report.contains("data race")
                && lines.size() == 2
                && lines.stream().allMatch(line -> EXPLAINED.matcher(line).find());
    }
}
