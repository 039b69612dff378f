package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NativeMemoryITCase {
    private static final int WINDOWS = 10_000;

    /** In a JVM whose heap is all resident from the start, so that any growth is native. */
    @Test
    void staysFlatOverTenThousandWindows() throws Exception {
        Tools.openCl();
        Tools.skipUnless(Files.exists(Path.of("/proc/self/status")), "Linux");
        String output = Tools.run(
                Map.of(),
                List.of(
                        Tools.java(),
                        "-Xms32m",
                        "-Xmx32m",
                        "-XX:+AlwaysPreTouch",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName()));
        // A leak of one small handle for each launch would come to tens of megabytes.
        assertThat(Long.parseLong(output.replaceAll("(?s).*grew by (-?\\d+) KiB.*", "$1")))
                .isLessThan(4096);
    }

    public static void main(String[] arguments) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (DbscanEngine engine = DbscanEngine.open(Space.gps(), EngineOptions.of(EngineKind.OPENCL))) {
            long warm = 0;
            for (int window = -1000; window < WINDOWS; window++) {
                warm = window == 0 ? residentKiB() : warm;
                int count = random.nextInt(1, 250);
                // Weights that come and go, and sizes that vary, make the buffers anew now and then.
                int[] weights =
                        window % 2 == 0 ? null : random.ints(count, 1, 3).toArray();
                engine.cluster(
                        Points.of(
                                Space.gps(), random.doubles(2L * count, 0, 0.01).toArray(), weights),
                        new DbscanParameters(100, 4));
            }
            System.out.println("grew by " + (residentKiB() - warm) + " KiB");
        }
    }

    private static long residentKiB() throws IOException {
        return Long.parseLong(
                Files.readString(Path.of("/proc/self/status")).replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1"));
    }
}
