package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.jobs.cli.ReplayCommand;
import io.github.flinkdbscan.jobs.cli.StreamCommand;
import io.github.flinkdbscan.jobs.cli.Usage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs a command in the test's own JVM, which saves seconds of start-up where the packaging is not under test. */
final class InProcess {
    private InProcess() {}

    /** Returns its messages. */
    static String run(int status, Object... arguments) {
        List<String> words = Product.words(arguments);
        Object command = words.get(0).equals("replay") ? new ReplayCommand() : new StreamCommand();
        PrintStream original = System.err;
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setErr(new PrintStream(err, true, StandardCharsets.UTF_8));
        try {
            assertThat(Usage.commandLine(command).execute(words.stream().skip(1).toArray(String[]::new)))
                    .as(err::toString)
                    .isEqualTo(status);
        } finally {
            System.setErr(original);
        }
        return err.toString(StandardCharsets.UTF_8);
    }

    /** Returns the assignments. */
    static List<String> replay(Path folder, Object... arguments) throws IOException {
        Path output = folder.resolve("replayed.jsonl");
        run(
                0,
                Stream.concat(Stream.of("replay", "--output", output), Arrays.stream(arguments))
                        .toArray());
        return Files.readAllLines(output);
    }
}
