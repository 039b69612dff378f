package io.github.flinkdbscan.jobs.cli;

import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The flags of every command. */
public final class SharedFlags {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = Integer.MAX_VALUE,
            description = "Show this help.")
    boolean help;

    /** Read before the command line is parsed, because logging starts first. */
    @Option(
            names = "--verbose",
            scope = ScopeType.INHERIT,
            order = Integer.MAX_VALUE,
            description = "Show Flink's and Kafka's logs, and stack traces.")
    boolean verbose;
}
