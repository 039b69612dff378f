package io.github.flinkdbscan.e2e;

import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** An OpenCL layer that makes the driver fail on demand. */
final class FailingDriver {
    private final Path layer;
    private final Path trigger;

    FailingDriver(Path folder) {
        layer = folder.resolve("failing_layer.so");
        trigger = folder.resolve("fail");
    }

    /** For the processes that are to use it. Their loader passes over a layer that has not been built. */
    Map<String, String> environment() {
        return Map.of("OPENCL_LAYERS", layer.toString(), "FAIL_WHILE_EXISTS", trigger.toString());
    }

    /** For a process whose large batches are to get wrong labels, with no error from the driver. */
    Map<String, String> environmentThatLosesBorders() {
        Map<String, String> environment = new HashMap<>(environment());
        environment.put("LOSE_BORDERS", "1");
        return environment;
    }

    void build() throws Exception {
        Tools.openCl();
        Tools.require(Files.exists(Path.of("/usr/include/CL/cl_layer.h")), "the OpenCL headers");
        Tools.run(
                Map.of(),
                Product.words(
                        Path.of(Tools.clang()),
                        "-shared -fPIC -Wall -Werror -o",
                        layer,
                        "src/test/resources/failing_layer.c"));
    }

    void fail() throws IOException {
        Files.createFile(trigger);
    }

    void mend() throws IOException {
        Files.deleteIfExists(trigger);
    }
}
