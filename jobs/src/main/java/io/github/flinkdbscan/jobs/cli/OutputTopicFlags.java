package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.stream.StreamJob;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The topics that a stream job writes. */
final class OutputTopicFlags {
    @Option(names = "--output-topic", required = true, paramLabel = "TOPIC", description = "The assignments.")
    private String output = "";

    @Option(names = "--rejects-topic", paramLabel = "TOPIC", description = "Default: the output topic plus -rejects.")
    private @Nullable String rejects;

    @Option(names = "--summary-topic", paramLabel = "TOPIC", description = "One record for each cluster.")
    private @Nullable String summaries;

    @Option(names = "--alert-topic", paramLabel = "TOPIC", description = "The alerts of --alert-after, keyed by track.")
    private @Nullable String alerts;

    @Option(
            names = "--totals-topic",
            paramLabel = "TOPIC",
            description = "One record for each window and key, which says how many assignments it has.")
    private @Nullable String totals;

    StreamJob.TopicNames names(boolean writesAssignments) {
        return new StreamJob.TopicNames(
                output,
                Objects.requireNonNullElse(rejects, output + "-rejects"),
                summaries,
                alerts,
                totals,
                writesAssignments);
    }
}
