package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.jobs.cli.SharedFlags;
import io.github.flinkdbscan.jobs.cli.Usage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ScopeType;

/** The {@code bench} command. */
@Command(
        name = "flink-dbscan bench",
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Measures this machine. Compare figures only within one run.",
        footer =
                "Also: pack writes the engine and a Java runtime into one file, to try on another machine; sql times DBSCAN beside TUMBLE, and cluster a tiled window on one TaskManager and on two.",
        subcommands = {
            LabelCheck.class,
            EngineBenchmark.class,
            ShapeSearch.class,
            SmallWindowsBenchmark.class,
            ReplayBenchmark.class,
            StreamBenchmark.class,
            TilesBenchmark.class
        })
public final class Bench {
    @Mixin
    SharedFlags shared;

    private Bench() {}

    public static void main(String[] arguments) {
        Usage.runAndExit(Bench::new, arguments);
    }
}
