package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.compare.Comparison;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.operator.testing.OutputDiff;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code compare}. */
@Command(
        name = "compare",
        description =
                "Tells how two outputs differ, whatever their formats, order and cluster numbers. Exits 0 if they mean the same, and 1 if not.",
        footer = "%nExample:%n  flink-dbscan compare before.jsonl after.csv")
public final class CompareCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "A", description = "Assignments, summaries, alerts, totals or rejects.")
    private Path first = Path.of("");

    @Parameters(index = "1", paramLabel = "B", description = "Another of the same kind. Changes are told from A to B.")
    private Path second = Path.of("");

    @Override
    public Integer call() throws Exception {
        try (Scratch scratch = new Scratch()) {
            try {
                return report(Comparison.of(first, second, second.toString(), scratch.path()));
            } catch (IOException | UncheckedIOException e) {
                throw scratch.explained(e);
            }
        }
    }

    /** Prints the account, and returns the exit status. */
    static int report(OutputDiff diff) {
        System.out.println(diff);
        return diff.isSame() ? 0 : 1;
    }
}
