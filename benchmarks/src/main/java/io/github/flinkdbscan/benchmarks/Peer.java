package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.DbscanParameters;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** An outside program that takes {@code FILE EPS MINPTS} and prints a {@link Timing}. */
record Peer(String name, String command) {
    Timing time(Path file, DbscanParameters parameters) throws IOException, InterruptedException {
        // The user's command may have arguments of its own, so a shell splits it; ours are passed beside it as they
        // are.
        Process process = new ProcessBuilder(
                        "sh",
                        "-c",
                        command + " \"$@\"",
                        name,
                        file.toString(),
                        BigDecimal.valueOf(parameters.eps())
                                .stripTrailingZeros()
                                .toPlainString(),
                        String.valueOf(parameters.minPoints()))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.waitFor();
        if (status != 0) {
            throw new IOException("peer " + name + " ended with status " + status);
        }
        return Timing.parse(output)
                .orElseThrow(() -> new IOException("peer " + name + " printed no line 'seconds=S clusters=K noise=N'"));
    }
}
