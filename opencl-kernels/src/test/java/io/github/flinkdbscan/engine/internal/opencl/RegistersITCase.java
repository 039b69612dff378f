package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.Axes;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the vendors' compilers make of the walks, since registers decide how much of a GPU they keep busy. */
class RegistersITCase {

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"0, 96", "2, 96", "7, 150", "-1, 128"})
    void walksFitFewRegistersAndNoScratch(int dimensions, int mostRegisters) throws Exception {
        Space space = dimensions < 0
                ? RandomBatch.TIME_AND_HEADING
                : dimensions == 0 ? Space.gps() : Space.sensors(dimensions);
        Path source = Files.writeString(
                folder.resolve("kernels.cl"),
                KernelSource.of(new Axes(space, false), new LaunchShape(1, 128, 1, true, false), false));
        List<String> amd = new ArrayList<>(List.of("-target", "amdgcn-amd-amdhsa", "-mcpu=gfx90a", "-nogpulib"));
        for (String library : List.of(
                "opencl",
                "ocml",
                "ockl",
                "oclc_isa_version_90a",
                "oclc_abi_version_500",
                "oclc_wavefrontsize64_on",
                "oclc_daz_opt_off",
                "oclc_finite_only_off",
                "oclc_unsafe_math_off",
                "oclc_correctly_rounded_sqrt_off")) {
            amd.addAll(List.of(
                    "-Xclang",
                    "-mlink-builtin-bitcode",
                    "-Xclang",
                    deviceLibraries().resolve(library + ".bc").toString()));
        }
        String gcn = assemble(source, amd);
        String ptx = assemble(source, List.of("-target", "nvptx64-nvidia-nvcl"));
        for (String walk : StepCounts.WALKS) {
            String code = gcn.substring(gcn.indexOf("\n" + walk + ":"));
            System.out.println(space + " " + walk + ": " + figure(code, "TotalNumVgprs") + " VGPRs");
            assertThat(figure(code, "TotalNumVgprs")).as(walk).isBetween(1, mostRegisters);
            assertThat(figure(code, "ScratchSize")).as(walk).isZero();
            int entry = ptx.indexOf(".entry " + walk + "(");
            assertThat(ptx.substring(entry, ptx.indexOf("\n}", entry)).contains(".local"))
                    .as("local memory in %s", walk)
                    .isFalse();
        }
    }

    private static Path deviceLibraries() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("/usr/lib"))) {
            Optional<Path> found = folders.map(parent -> parent.resolve("amdgcn/bitcode"))
                    .filter(Files::isDirectory)
                    .findFirst();
            Tools.require(found.isPresent(), "AMD's device libraries (rocm-device-libs)");
            return found.orElseThrow();
        }
    }

    private String assemble(Path source, List<String> target) throws Exception {
        Path assembly = folder.resolve("kernels.s");
        List<String> command = new ArrayList<>(List.of(
                Tools.command("clang-19"), "-x", "cl", "-cl-std=CL1.2", "-O3", "-S", "-o", assembly.toString()));
        command.addAll(target);
        command.add(source.toString());
        Tools.run(Map.of(), command);
        return Files.readString(assembly);
    }

    private static int figure(String code, String name) {
        return Integer.parseInt(Pattern.compile("; " + name + ": (\\d+)")
                .matcher(code)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }
}
