package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.compare.Comparison;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that make a replay a test. */
final class ExpectFlags {
    @Option(
            names = "--expect",
            paramLabel = "FILE",
            description =
                    "Compare the assignments with these, as 'compare' does, and exit 1 if the clustering is another.")
    private @Nullable Path expected;

    @Option(names = "--update", description = "Write the file of --expect anew.")
    private boolean update;

    /** The file that it will write, if any. */
    @Nullable
    Path updated() {
        return update ? expected : null;
    }

    /** Throws {@link IllegalArgumentException} for wrong usage, and fails before the run if the file is not there. */
    void requireSound(@Nullable Path output, boolean writesAssignments) {
        if (expected == null) {
            require(!update, "--update needs --expect FILE");
            return;
        }
        require(
                writesAssignments,
                "--expect compares assignments, and --emit none writes none; use 'compare' for other outputs");
        require(
                output == null || !update,
                "--update writes the assignments to the file of --expect, so it takes no --output");
        require(
                output == null
                        || (!output.toString().equals("-") && (!Files.exists(output) || Files.isRegularFile(output))),
                "with --expect, --output must be a plain file");
        require(
                update || Files.exists(expected),
                expected + " does not exist; write it with --update, and check what it holds");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    /** The file that it only reads, if any. */
    Stream<Path> read() {
        return Stream.ofNullable(update ? null : expected);
    }

    /** Where the run is to write its assignments. */
    @Nullable
    Path target(@Nullable Path output, Path scratch) {
        return expected == null || output != null ? output : update ? expected : scratch.resolve("assignments.jsonl");
    }

    /** After the run. Returns the exit status. */
    int judge(@Nullable Path written, Path scratch) throws IOException {
        if (expected == null || written == null) {
            return 0;
        }
        if (update) {
            Usage.note("Wrote " + expected + "; check what it holds.");
            return 0;
        }
        return CompareCommand.report(Comparison.of(expected, written, "this run", scratch));
    }
}
