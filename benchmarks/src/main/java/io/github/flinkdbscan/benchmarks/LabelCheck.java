package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Condition;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.cases.HardCase;
import io.github.flinkdbscan.engine.internal.cases.RandomBatch;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.DeviceChoice;
import io.github.flinkdbscan.engine.internal.opencl.Devices;
import io.github.flinkdbscan.engine.internal.opencl.OpenClEngine;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code bench check}. */
@Command(
        name = "check",
        description = {
            "Compares every label of a GPU with the JVM engine's, and fails if one differs or there is no GPU.",
            "It takes the benchmark sets, the hard cases, and random batches with conditions, weights, keys and pieces."
        })
final class LabelCheck implements Callable<Integer> {
    private static final List<Space> RANDOM_SPACES = List.of(
            Space.gps(),
            Space.sensors(1),
            Space.sensors(2),
            Space.sensors(3),
            Space.sensors(8),
            RandomBatch.TIME_AND_HEADING,
            Space.sensors(2).within(Condition.difference(1.5)));

    /** The JVM engine wants several cores for each group. More than one group at a time also tries engines side by side. */
    private static final int CORES_PER_GROUP = 4;

    private static final String ROW = "%-30s %8s %12s %8s %8s %8s  %s%n";

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description = "A number from 'devices', gpu, cpu, or part of a name. Default: gpu.")
    private String device = "gpu";

    @Option(names = "--points", paramLabel = "N", description = "The size of each benchmark set. Default: 1000000.")
    private int count = 1_000_000;

    @Option(
            names = "--repeats",
            paramLabel = "N",
            description = "Runs of each large batch, since a race shows only sometimes. Default: 20.")
    private int repeats = 20;

    @Option(names = "--batches", paramLabel = "N", description = "Random batches of each kind of point. Default: 100.")
    private int batches = 100;

    @Option(names = "--seed", paramLabel = "N", description = "Of the first random batch. Default: 0.")
    private long seed;

    @Option(
            names = "--only",
            paramLabel = "TEXT",
            description = "Only the rows whose name has this text, such as 'set', 'hard', 'random' or 'city'.")
    private String only = "";

    @Override
    public Integer call() {
        if (count < 1 || count > Points.MAX_COUNT || repeats < 1 || batches < 1) {
            throw new ParameterException(
                    spec.commandLine(), "--points takes 1.." + Points.MAX_COUNT + ", and the other counts at least 1");
        }
        Map<String, Consumer<Comparison>> groups = groups();
        groups.keySet().removeIf(name -> !name.contains(only));
        if (groups.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "no row's name has '" + only + "'");
        }
        Device chosen = chosenDevice();
        // While one engine stays open, the device keeps the programs that the others have built.
        try (Engine first = new OpenClEngine(chosen, Space.gps(), EngineOptions.of(EngineKind.OPENCL))) {
            System.out.println("Checking " + first.device() + " against the JVM engine");
            return compare(groups, chosen) ? 0 : 1;
        }
    }

    private Device chosenDevice() {
        try {
            return DeviceChoice.ranked(Devices.list(), device, DeviceAssignment.ANYWHERE)
                    .get(0);
        } catch (EngineException e) {
            throw device.equals("gpu")
                    ? new EngineException(
                            "no GPU could be checked: " + e.getMessage() + ". To check a CPU, add --device cpu", e)
                    : e;
        }
    }

    private Map<String, Consumer<Comparison>> groups() {
        Map<String, Consumer<Comparison>> groups = new LinkedHashMap<>();
        for (Space space : RANDOM_SPACES) {
            String name = "random " + space.position() + (space.conditions().isEmpty() ? "" : " with conditions");
            groups.put(name, comparison -> comparison.ofRandomBatches(space, seed, batches));
        }
        for (HardCase hardCase : HardCase.values()) {
            groups.put(
                    "hard " + hardCase.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                    comparison -> hardCase.batches().forEach(batch -> comparison.ofBothAlgorithms("this case", batch)));
        }
        Suite.of(count)
                .forEach((name, set) -> groups.put(
                        "set " + name,
                        comparison -> comparison.ofOne(name, set.get().request())));
        return groups;
    }

    /** Prints a row for each group, and returns whether all were right. */
    private boolean compare(Map<String, Consumer<Comparison>> groups, Device chosen) {
        System.out.printf(ROW, "", "batches", "labels", "float64", "pieces", "on JVM", "");
        ExecutorService threads =
                Executors.newFixedThreadPool(Math.max(1, Runtime.getRuntime().availableProcessors() / CORES_PER_GROUP));
        try {
            Map<String, CompletableFuture<Comparison.Result>> running = new LinkedHashMap<>();
            groups.forEach((name, group) -> running.put(
                    name, CompletableFuture.supplyAsync(() -> Comparison.run(chosen, repeats, group), threads)));
            List<Comparison.Result> results = new ArrayList<>();
            running.forEach((name, result) -> {
                results.add(result.join());
                print(name, result.join());
            });
            Comparison.Result all =
                    results.stream().reduce(Comparison.Result::plus).orElseThrow();
            print("In all", all);
            return all.failure() == null && all.checkedAny();
        } finally {
            threads.shutdownNow();
        }
    }

    private static void print(String name, Comparison.Result result) {
        System.out.printf(
                ROW,
                name,
                result.batches(),
                result.labels(),
                result.inFloat64(),
                result.inPieces(),
                result.onJvm(),
                result.failure() != null
                        ? "FAILED: " + result.failure()
                        : result.checkedAny() ? "the same" : "not checked");
    }
}
