package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.jobs.cli.ReplayCommand;
import io.github.flinkdbscan.jobs.flink.Scratch;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code bench replay}. */
@Command(
        name = "replay",
        description =
                "Times whole replay commands, CSV to CSV, on a city in ten windows, and shows where the time goes.")
final class ReplayBenchmark implements Callable<Integer> {
    private static final String CITY = "--eps 50 --min-points 10 --window ";

    private enum Run {
        TINY(14, CITY + "1m"),
        PLAIN(1_000_000, CITY + "1m"),
        TILES(1_000_000, CITY + "1m --tile-size auto"),
        TRACKS(1_000_000, CITY + "1m --latest-per-id --track ids --summaries summaries.csv"),
        LARGE(10_000_000, CITY + "1m"),
        WHOLE(10_000_000, CITY + "all"),
        SLIDES(1_000_000, CITY + "5m --slide 5s --emit newest"),
        SENSORS(1_000_000, "--coordinates s1,s2,s3,s4,s5,s6,s7 --eps 0.7 --min-points 14 --window 2m");

        final int rows;
        final String flags;

        Run(int rows, String flags) {
            this.rows = rows;
            this.flags = flags;
        }
    }

    @Option(
            names = "--runs",
            split = ",",
            paramLabel = "RUN",
            description =
                    "Of tiny, plain, tiles and tracks, which are the default; large (ten million rows), whole (those in one window),"
                            + " slides (sixty to a window) and sensors (seven dimensions).")
    private List<Run> runs = List.of(Run.TINY, Run.PLAIN, Run.TILES, Run.TRACKS);

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Turns for each command, of which the median counts. Default: 3.")
    private int rounds = 3;

    @Option(
            names = "--beside",
            paramLabel = "COMMAND",
            description = "Another flink-dbscan to time turn about, and to compare the output with.")
    private @Nullable Path beside;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description =
                    "Run on this OpenCL device, such as gpu, turn about with the JVM engine, and compare the output.")
    private @Nullable String device;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--profile",
            description = "Instead, run the first of --runs once in this process, and print the CPU time of its parts.")
    private boolean profile;

    @Override
    public Integer call() throws Exception {
        Path own = Path.of(System.getProperty("flinkdbscan.command", "flink-dbscan"));
        if (beside != null && device != null) {
            throw new ParameterException(spec.commandLine(), "give --beside or --device, and not both");
        }
        boolean same = true;
        try (Scratch scratch = new Scratch()) {
            for (Run run : runs) {
                Path input = run == Run.SENSORS
                        ? ReplayInputs.sensors(scratch.path(), run.rows)
                        : ReplayInputs.city(scratch.path(), run.rows);
                if (profile) {
                    return profile(arguments(run, input, scratch.path(), ownEngine()));
                }
                same &= compare(run, input, own, scratch.path());
            }
        }
        return same ? 0 : 1;
    }

    private List<String> ownEngine() {
        return device == null ? List.of() : List.of("--engine", "opencl", "--device", device);
    }

    /** Prints the run's row, and returns false if the two outputs differ. */
    private boolean compare(Run run, Path input, Path own, Path scratch) throws IOException, InterruptedException {
        Path ours = Files.createDirectories(scratch.resolve("ours"));
        Path theirs = Files.createDirectories(scratch.resolve("theirs"));
        Path other = device == null ? beside : own;
        List<String> otherEngine = device == null ? List.of() : List.of("--engine", "jvm");
        double[][] seconds = new double[2][Math.max(1, rounds)];
        for (int round = 0; round < seconds[0].length; round++) {
            seconds[0][round] = time(own, arguments(run, input, ours, ownEngine()));
            seconds[1][round] = other == null ? 0 : time(other, arguments(run, input, theirs, otherEngine));
        }
        Arrays.stream(seconds).forEach(Arrays::sort);
        int middle = seconds[0].length / 2;
        System.out.printf(
                Locale.ROOT,
                "%-7s %,11d rows %6.1f s",
                run.name().toLowerCase(Locale.ROOT),
                run.rows,
                seconds[0][middle]);
        boolean same = true;
        if (other != null) {
            for (String file : run == Run.TRACKS ? List.of("out.csv", "summaries.csv") : List.of("out.csv")) {
                same &= hasTheCellsOf(ours.resolve(file), theirs.resolve(file));
            }
            System.out.printf(
                    Locale.ROOT,
                    ", %s %6.1f s, ratio %.2f, %s",
                    device == null ? "beside" : "the JVM engine",
                    seconds[1][middle],
                    seconds[1][middle] / seconds[0][middle],
                    same ? "the same cells" : "OTHER OUTPUT");
        }
        System.out.println();
        return same;
    }

    private static List<String> arguments(Run run, Path input, Path folder, List<String> engine) {
        Stream<String> flags = Stream.of(("--output out.csv " + run.flags).split(" "))
                .map(word -> word.endsWith(".csv") ? folder.resolve(word).toString() : word);
        return Stream.of(Stream.of(input.toString()), flags, engine.stream())
                .flatMap(words -> words)
                .toList();
    }

    private static double time(Path command, List<String> arguments) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command.toString(), "replay").redirectErrorStream(true);
        builder.command().addAll(arguments);
        builder.environment().keySet().removeIf(name -> name.startsWith("FLINK_DBSCAN_"));
        long start = System.nanoTime();
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(command + " failed: " + said);
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private static int profile(List<String> arguments) {
        Duration before = SmallWindowsBenchmark.cpuTime();
        try (ThreadTimes times = new ThreadTimes()) {
            Map<String, Long> earlier =
                    Map.of("main", ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
            int status = new CommandLine(new ReplayCommand())
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .execute(arguments.toArray(String[]::new));
            Map<String, Long> nanos = times.nanos(name -> name.contains("#") && name.contains("(")
                    ? name.replaceAll(" -> .*| \\(.*", "")
                    : name.equals("main") ? name : "other Java threads");
            earlier.forEach((name, spent) -> nanos.merge(name, -spent, Long::sum));
            nanos.put(
                    "JIT compiler, collector and OpenCL",
                    SmallWindowsBenchmark.cpuTime().minus(before).toNanos()
                            - nanos.values().stream().mapToLong(Long::longValue).sum());
            System.out.println("CPU seconds, by the first operator of each task:");
            nanos.forEach((name, spent) -> System.out.printf(Locale.ROOT, "  %-36s %6.2f%n", name, spent / 1e9));
            return status;
        }
    }

    /** A later release may have further columns. */
    private static boolean hasTheCellsOf(Path ours, Path theirs) throws IOException {
        try (BufferedReader own = Files.newBufferedReader(ours);
                BufferedReader other = Files.newBufferedReader(theirs)) {
            for (String row = other.readLine(); row != null; row = other.readLine()) {
                if (!(own.readLine() + ",").startsWith(row + ",")) {
                    return false;
                }
            }
            return own.readLine() == null;
        }
    }
}
