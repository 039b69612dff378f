package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bench pack}, rehearsed on the CPU with an empty environment, as on a bare machine. */
class PackITCase {
    /** The launcher's own steps, but for its build, which would pull the jars from under the other tests. */
    private static final String PACK = """
            set -euo pipefail
            source "$1/scripts/setup.sh"
            source "$1/scripts/pack.sh"
            build() { :; }
            run_pack "$1" "$1/jobs/target/dist/flink-dbscan" "${@:2}"
            """;

    @TempDir
    static Path packs;

    private static Path engine;

    @TempDir
    Path folder;

    @BeforeAll
    static void packTheEngine() throws Exception {
        Tools.openCl();
        engine = pack(packs.resolve("pack.tar.xz"));
    }

    @Test
    void engineAloneIsSmallAndSaysWhatItLacks() throws Exception {
        assertThat(Files.size(packs.resolve("pack.tar.xz"))).isLessThan(25 << 20);
        assertThat(run(2, engine, Map.of(), "replay").err()).contains("--with-job");
        assertThat(run(1, engine, Map.of(), "bench absent.bin --eps 1 --min-points 2")
                        .err())
                .isEqualTo("error: absent.bin: no such file\n");
    }

    @Test
    void checkFailsWithoutAGpu() throws Exception {
        Files.copy(Path.of("/etc/OpenCL/vendors/pocl.icd"), folder.resolve("pocl.icd"));
        assertThat(run(1, engine, Map.of("OCL_ICD_VENDORS", folder.toString()), "check")
                        .err())
                .contains("no GPU", "--device cpu");
    }

    @Test
    void checkReachesKeysPiecesAndFloat64() throws Exception {
        assertThat(run(0, engine, Map.of(), "check --device cpu --batches 12 --repeats 2 --only", List.of("random 1D"))
                        .out())
                .containsPattern("In all +\\d{2,} +\\d{6,} +[1-9]\\d* +[1-9]\\d* +0  the same");
    }

    @Test
    void checkFailsIfTheJvmDidAllTheWork() throws Exception {
        // Mesa's device has no float64, which this set needs.
        assertThat(run(
                                1,
                                engine,
                                Map.of("RUSTICL_ENABLE", "llvmpipe"),
                                "check --device llvmpipe --points 20000 --only far-halves")
                        .out())
                .containsPattern("In all .* not checked");
    }

    @Test
    void wrongLabelsFailTheCheckAndTheBenchmark() throws Exception {
        FailingDriver driver = new FailingDriver(folder);
        driver.build();
        Map<String, String> faulty = driver.environmentThatLosesBorders();
        assertThat(run(1, engine, faulty, "check --device cpu --points 30000 --only uniform2d")
                        .out())
                .containsPattern("set uniform2d .* FAILED: WRONG LABELS .* came out as NOISE");
        assertThat(run(1, engine, faulty, "bench --points 30000 --sets uniform2d")
                        .err())
                .contains("WRONG LABELS", "uniform2d");
    }

    @Test
    void failedSelfTestFailsDevices() throws Exception {
        FailingDriver driver = new FailingDriver(folder);
        driver.build();
        driver.fail();
        assertThat(run(1, engine, driver.environment(), "devices").out()).contains("self-test FAILED");
    }

    @Test
    void benchGivesEachKernelsTime() throws Exception {
        assertThat(run(0, engine, Map.of(), "bench --device cpu --points 30000 --sets city2d")
                        .out())
                .containsPattern("microseconds on the device: .*order_buckets [1-9]\\d*, .*write_labels \\d+");
    }

    @Test
    void driverThatIsNotRegisteredIsFoundBesideThoseThatAre() throws Exception {
        // Oclgrind's driver stands in for NVIDIA's, under its name.
        Path prefix = Path.of(Tools.command("oclgrind")).getParent().getParent();
        Files.createSymbolicLink(
                folder.resolve("libnvidia-opencl.so.1"), prefix.resolve("lib/oclgrind/liboclgrind-rt-icd.so"));
        assertThat(run(1, engine, Map.of("LD_LIBRARY_PATH", folder.toString()), "check --device absent")
                        .err())
                .contains("Oclgrind", Tools.openCl().name());
    }

    @Test
    void packWithTheJobReplaysAndStreams() throws Exception {
        Path job = pack(folder.resolve("pack.tar"), "--with-job");
        Path input = Files.write(folder.resolve("pings.jsonl"), Pings.windows(0, 3, 200));
        assertThat(run(0, job, Map.of(), "replay", input, Pings.RULE, "--engine opencl --device cpu")
                        .out())
                .hasLineCount(600)
                .isEqualTo(Product.run(0, "replay", input, Pings.RULE, "--engine jvm")
                        .out());
        assertThat(run(0, job, Map.of(), "bench stream --windows 5 --rounds 1 --jobs rocksdb")
                        .out())
                .containsPattern("clustering, RocksDB +\\d+ records/s");
    }

    /** Returns the pack's {@code run}, unpacked into a folder with a space in its name. */
    private static Path pack(Path archive, String... options) throws Exception {
        Tools.run(
                Map.of("JAVA_HOME", System.getProperty("java.home")),
                Product.words("bash -c", List.of(PACK), "pack", Product.ROOT, "--output", archive, options));
        Path unpacked = Files.createDirectory(archive.resolveSibling("unpacked here"));
        Tools.run(Map.of(), Product.words("tar -xf", archive, "-C", unpacked));
        return unpacked.resolve("flink-dbscan-pack/run");
    }

    private static Running run(int status, Path run, Map<String, String> environment, Object... arguments)
            throws Exception {
        List<String> command = new ArrayList<>(List.of("env", "-i"));
        environment.forEach((name, value) -> command.add(name + "=" + value));
        command.addAll(Product.words(run, arguments));
        try (Running running = new Running(command, Map.of(), null)) {
            return running.endsWith(status);
        }
    }
}
