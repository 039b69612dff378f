package io.github.flinkdbscan.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.DeviceChoice;
import io.github.flinkdbscan.engine.internal.opencl.Devices;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;

/** What tests need from the machine. A lack is a failure under {@code ./flink-dbscan test}, and a loud skip otherwise. */
public final class Tools {
    private static final Set<String> ANNOUNCED = ConcurrentHashMap.newKeySet();

    private Tools() {}

    public static void require(boolean present, String what) {
        if (!present && Boolean.getBoolean("flinkdbscan.requireTools")) {
            throw new AssertionError(what + " is missing");
        }
        skipUnless(present, what);
    }

    /** Skips, and says once for each test class what it lacked. */
    public static void skipUnless(boolean present, String what) {
        if (!present) {
            String test = StackWalker.getInstance()
                    .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                            .filter(name -> name.startsWith("io.github.flinkdbscan") && name.matches(".*(Test|ITCase)"))
                            .findFirst()
                            .orElse("a test"));
            String message = "!!! SKIPPED in " + test + ": tests that need " + what;
            if (ANNOUNCED.add(message)) {
                System.err.println(message);
            }
            Assumptions.abort(message);
        }
    }

    public static Device openCl() {
        List<Device> devices;
        try {
            devices = Devices.list();
        } catch (EngineException e) {
            devices = List.of();
        }
        require(!devices.isEmpty(), "an OpenCL runtime");
        return DeviceChoice.ranked(devices, null, DeviceAssignment.ANYWHERE).get(0);
    }

    /** The first of these commands that is on the path. */
    public static String command(String... names) {
        Optional<Path> found = Arrays.stream(names)
                .flatMap(name -> Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), "the command " + names[0]);
        return found.orElseThrow().toString();
    }

    public static String clang() {
        return command("clang-19", "clang");
    }

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** Runs a command to its end, which must be a success, and returns all that it printed. */
    public static String run(Map<String, String> environment, List<String> command)
            throws IOException, InterruptedException {
        Path log = Files.createTempFile("tool", ".log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("%s ends", command.get(0))
                    .isTrue();
            String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
            assertThat(process.exitValue()).as(output).isZero();
            return output;
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }
}
