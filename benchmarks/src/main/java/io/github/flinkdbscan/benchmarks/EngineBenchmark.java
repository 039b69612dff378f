package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.PhaseListener.Phase;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.jobs.cli.EngineFlags;
import io.github.flinkdbscan.jobs.cli.Usage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench engine}. */
@Command(
        name = "engine",
        description = {
            "Times the engine on a generated suite, or on one file.",
            "A time is the median of warm runs, from Java arrays in to labels out."
        })
final class EngineBenchmark implements Callable<Integer> {

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "int32 n, int32 d, then n*d float32, little-endian.")
    private @Nullable Path file;

    @Option(names = "--eps", paramLabel = "E", description = "Required with FILE.")
    private @Nullable Double eps;

    @Option(names = "--min-points", paramLabel = "M", description = "Required with FILE.")
    private @Nullable Integer minPoints;

    @Option(
            names = "--as-gps",
            description = "Take FILE's two axes as metres, and cluster them as degrees on the Earth.")
    private boolean asGps;

    @Option(
            names = "--peer",
            paramLabel = "NAME=COMMAND",
            description =
                    "Also time a program that takes FILE EPS MINPTS and prints 'seconds=S clusters=K noise=N', turn about with ours.")
    private Map<String, String> peers = new LinkedHashMap<>();

    @Option(names = "--rounds", paramLabel = "N", description = "Turns for each program on FILE. Default: 3.")
    private int rounds = 3;

    @Option(names = "--points", paramLabel = "N", description = "The size of each generated set. Default: 1000000.")
    private int count = 1_000_000;

    @Option(names = "--sets", split = ",", paramLabel = "NAME", description = "Only these generated sets.")
    private List<String> only = new ArrayList<>();

    @Mixin
    private EngineFlags engineFlags;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (file == null) {
            if (!peers.isEmpty() || eps != null || minPoints != null || asGps) {
                throw new ParameterException(
                        spec.commandLine(), "--peer, --eps, --min-points and --as-gps need a FILE");
            }
            runSuite();
        } else if (eps == null || minPoints == null) {
            throw new ParameterException(spec.commandLine(), "a FILE needs --eps and --min-points");
        } else {
            double radius = eps;
            int least = minPoints;
            runFile(file, Usage.check(spec, () -> new DbscanParameters(radius, least)));
        }
        return 0;
    }

    private void runSuite() {
        Map<String, Supplier<Workload>> sets = Suite.of(count);
        if (count < 1 || count > Points.MAX_COUNT || !sets.keySet().containsAll(only)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--points takes 1.." + Points.MAX_COUNT + ", and --sets any of " + sets.keySet());
        }
        printHeader();
        for (String name : only.isEmpty() ? sets.keySet() : only) {
            Workload workload = Objects.requireNonNull(sets.get(name)).get();
            try (Engine engine = open(workload)) {
                Stopwatch.warmUp(engine, workload);
                printRow(engine, workload, Stopwatch.median(engine, workload));
            }
        }
    }

    private void runFile(Path path, DbscanParameters parameters) throws IOException, InterruptedException {
        Workload workload = PointFile.read(path, parameters);
        if (asGps) {
            if (workload.space().dimensions() != 2) {
                throw new ParameterException(
                        spec.commandLine(), "--as-gps needs 2D points, and these are " + workload.space());
            }
            workload = new Workload(workload.name(), Space.gps(), Suite.inDegrees(workload.coordinates()), parameters);
        }
        try (Engine engine = open(workload)) {
            Stopwatch.warmUp(engine, workload);
            List<Timing> ours = new ArrayList<>();
            Map<String, List<Timing>> theirs = new LinkedHashMap<>();
            for (int round = 0; round < Math.max(1, rounds); round++) {
                for (Map.Entry<String, String> peer : peers.entrySet()) {
                    theirs.computeIfAbsent(peer.getKey(), name -> new ArrayList<>())
                            .add(new Peer(peer.getKey(), peer.getValue()).time(path, parameters));
                }
                ours.add(Stopwatch.median(engine, workload));
            }
            Timing own = Timing.median(ours);
            printHeader();
            printRow(engine, workload, own);
            theirs.forEach((name, timings) -> {
                Timing peer = Timing.median(timings);
                System.out.printf(
                        Locale.ROOT,
                        "peer %s: %s, %.2f times ours%s%n",
                        name,
                        peer,
                        peer.seconds() / own.seconds(),
                        peer.sameCountsAs(own) ? "" : " (OTHER COUNTS)");
            });
            System.out.println(own);
        }
    }

    private Engine open(Workload workload) {
        return Engines.open(workload.space(), engineFlags.options(), DeviceAssignment.ANYWHERE);
    }

    private static void printHeader() {
        System.out.printf("%-22s %9s %8s %8s %9s", "set", "points", "clusters", "noise", "total ms");
        for (Phase phase : Phase.values()) {
            System.out.printf(" %8s", phase.name().toLowerCase(Locale.ROOT));
        }
        System.out.println("  host ms launches blocking  B/point  device");
    }

    private static void printRow(Engine engine, Workload workload, Timing timing) {
        Map<Phase, Double> phases = Stopwatch.phases(engine, workload);
        System.out.printf(
                Locale.ROOT,
                "%-22s %9d %8d %8d %9.1f",
                workload.name(),
                workload.count(),
                timing.clusters(),
                timing.noise(),
                timing.seconds() * 1e3);
        for (Phase phase : Phase.values()) {
            System.out.printf(Locale.ROOT, " %8.1f", phases.getOrDefault(phase, 0.0));
        }
        Stopwatch.HostShare host = Stopwatch.hostShare(engine, workload);
        System.out.printf(
                Locale.ROOT,
                " %8.1f %8d %8d %8d  %s%n",
                host.millis(),
                host.traffic().launches(),
                host.traffic().blockingCalls(),
                engine.deviceBytes() / Math.max(1, workload.count()),
                workload.run(engine, PhaseListener.NONE).device());
    }
}
