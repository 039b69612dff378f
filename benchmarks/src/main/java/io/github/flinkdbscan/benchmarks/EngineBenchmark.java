package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.DeviceChoice;
import io.github.flinkdbscan.engine.internal.opencl.Devices;
import io.github.flinkdbscan.jobs.cli.EngineFlags;
import io.github.flinkdbscan.jobs.cli.Usage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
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
            "A time is the median of warm runs, from Java arrays in to labels out.",
            "Each run's labels are compared with the JVM engine's, and a difference ends the benchmark with an error."
        })
class EngineBenchmark implements Callable<Integer> {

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
                    "Also time a program that takes FILE EPS MINPTS and prints 'seconds=S clusters=K noise=N', turn about with ours."
                            + " Generated sets are then rounded to float32, as such a file is.")
    private Map<String, String> peers = new LinkedHashMap<>();

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Turns for each program on FILE or beside peers. Default: 3.")
    private int rounds = 3;

    @Option(names = "--points", paramLabel = "N", description = "The size of each generated set. Default: 1000000.")
    private int count = 1_000_000;

    @Option(names = "--sets", split = ",", paramLabel = "NAME", description = "Only these generated sets.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--steps",
            description = "Time nothing, and count the steps of the longest work-items in a GPU's launch shape.")
    private boolean steps;

    @Option(
            names = "--windows",
            paramLabel = "N",
            description = "Time each set as N windows in a run, beside one at a time.")
    private int windows;

    @Mixin
    private EngineFlags engineFlags;

    /** For each peer, its time over ours on each set so far. */
    private final Map<String, List<Double>> ratios = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (windows < 0 || (steps ? 1 : 0) + Math.min(windows, 1) + Math.min(peers.size(), 1) > 1) {
            throw new ParameterException(spec.commandLine(), "give one of --steps, --peer, and --windows with a count");
        }
        if (file == null) {
            if (eps != null || minPoints != null || asGps) {
                throw new ParameterException(spec.commandLine(), "--eps, --min-points and --as-gps need a FILE");
            }
            runSuite();
        } else if (eps == null || minPoints == null) {
            throw new ParameterException(spec.commandLine(), "a FILE needs --eps and --min-points");
        } else {
            double radius = eps;
            int least = minPoints;
            Workload workload = read(file, Usage.check(spec, () -> new DbscanParameters(radius, least)));
            printHeader();
            measure(workload, file);
        }
        return 0;
    }

    private void runSuite() throws IOException, InterruptedException {
        Map<String, Supplier<Workload>> sets = Suite.of(count);
        if (!peers.isEmpty()) {
            sets.keySet().retainAll(Suite.COMPARED);
        }
        if (count < 1 || count > Points.MAX_COUNT || !sets.keySet().containsAll(only)) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--points takes 1.." + Points.MAX_COUNT + ", and --sets any of " + sets.keySet());
        }
        printHeader();
        for (String name : only.isEmpty() ? sets.keySet() : only) {
            Workload workload = Objects.requireNonNull(sets.get(name)).get();
            if (peers.isEmpty()) {
                measure(workload, null);
                continue;
            }
            Path copy = Files.createTempDirectory("bench").resolve(name);
            try {
                PointFile.write(copy, workload);
                measure(PointFile.read(copy, workload.parameters()), copy);
            } finally {
                Files.deleteIfExists(copy);
                Files.delete(copy.getParent());
            }
        }
        ratios.forEach((peer, bySet) -> System.out.printf(
                Locale.ROOT,
                "peer %s takes %.2f times ours in the geometric mean, and %.2f times at the least%n",
                peer,
                Math.exp(bySet.stream().mapToDouble(Math::log).average().orElseThrow()),
                Collections.min(bySet)));
    }

    private Workload read(Path path, DbscanParameters parameters) throws IOException {
        Workload workload = PointFile.read(path, parameters);
        if (asGps && workload.space().dimensions() != 2) {
            throw new ParameterException(
                    spec.commandLine(), "--as-gps needs 2D points, and these are " + workload.space());
        }
        return asGps
                ? new Workload(workload.name(), Space.gps(), Suite.inDegrees(workload.coordinates()), parameters)
                : workload;
    }

    private void printHeader() {
        if (steps) {
            EngineTables.printStepsHeader();
        } else if (windows > 0) {
            EngineTables.printRunHeader();
        } else {
            EngineTables.printTimesHeader();
        }
    }

    /** Takes the file that holds the same points, if there is one. */
    private void measure(Workload workload, @Nullable Path path) throws IOException, InterruptedException {
        if (steps) {
            List<Device> devices =
                    DeviceChoice.ranked(Devices.list(), engineFlags.options().device(), DeviceAssignment.ANYWHERE);
            EngineTables.printSteps(devices.get(0), workload);
            return;
        }
        try (Engine engine = open(workload)) {
            RightLabels right = workload.rightLabels();
            Stopwatch.warmUp(engine, workload);
            if (windows > 0) {
                workload.runTogether(engine, windows).forEach(right::require);
                EngineTables.printRun(engine, workload, windows);
            } else if (path == null) {
                EngineTables.printTimes(engine, workload, Stopwatch.median(engine, workload, right));
            } else {
                timeBesidePeers(engine, workload, right, path);
            }
        }
    }

    private void timeBesidePeers(Engine engine, Workload workload, RightLabels right, Path path)
            throws IOException, InterruptedException {
        List<Timing> ours = new ArrayList<>();
        Map<String, List<Timing>> theirs = new LinkedHashMap<>();
        for (int round = 0; round < Math.max(1, rounds); round++) {
            for (Map.Entry<String, String> peer : peers.entrySet()) {
                theirs.computeIfAbsent(peer.getKey(), name -> new ArrayList<>())
                        .add(new Peer(peer.getKey(), peer.getValue()).time(path, workload.parameters()));
            }
            ours.add(Stopwatch.median(engine, workload, right));
        }
        Timing own = Timing.median(ours);
        EngineTables.printTimes(engine, workload, own);
        theirs.forEach((name, timings) -> {
            Timing peer = Timing.median(timings);
            ratios.computeIfAbsent(name, absent -> new ArrayList<>()).add(peer.seconds() / own.seconds());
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

    private Engine open(Workload workload) {
        return Engines.open(workload.space(), engineFlags.options(), DeviceAssignment.ANYWHERE);
    }
}
