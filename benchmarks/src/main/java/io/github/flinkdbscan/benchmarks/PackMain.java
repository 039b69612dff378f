package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.jobs.cli.DevicesCommand;
import io.github.flinkdbscan.jobs.cli.SharedFlags;
import io.github.flinkdbscan.jobs.cli.Usage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ScopeType;

/** What the {@code run} of a pack can do with the engine alone. Unlike {@link Bench}, it starts without Flink's and Kafka's classes. */
@Command(
        name = "run",
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Checks and times flink-dbscan's engine on this machine, with nothing installed.",
        subcommands = {LabelCheck.class, PackMain.Engine.class, SmallWindowsBenchmark.class, DevicesCommand.class})
public final class PackMain {
    /** The benchmark of the engine, under the name that it has in a pack. */
    @Command(
            name = "bench",
            footer = "A pack that was made with --with-job also runs 'replay', 'bench replay' and 'bench stream'.")
    static final class Engine extends EngineBenchmark {}

    @Mixin
    SharedFlags shared;

    private PackMain() {}

    public static void main(String[] arguments) {
        Usage.runAndExit(PackMain::new, arguments);
    }
}
