package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.choice.Engines;
import io.github.flinkdbscan.jobs.cli.EngineFlags;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code bench shapes}. */
@Command(
        name = "shapes",
        description = {
            "Searches for dense shapes on which the engine is slow, and lists the slowest beside uniform2d.",
            "The first half of the tries follow from the seed. The rest vary the slowest so far."
        })
final class ShapeSearch implements Callable<Integer> {
    private static final int LISTED = 8;
    private static final int MOST_DIMENSIONS = 8;

    @Spec
    private CommandSpec spec;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    private long seed = 1;

    @Option(names = "--tries", paramLabel = "N", description = "Default: 100.")
    private int tries = 100;

    @Option(names = "--points", paramLabel = "N", description = "The size of each shape. Default: 100000.")
    private int count = 100_000;

    @Option(names = "--dimensions", paramLabel = "N", description = "Default: 3.")
    private int dimensions = 3;

    @Mixin
    private EngineFlags engineFlags;

    @Override
    public Integer call() {
        if (tries < 1 || count < 1 || count > Points.MAX_COUNT || dimensions < 1 || dimensions > MOST_DIMENSIONS) {
            throw new ParameterException(
                    spec.commandLine(),
                    "--tries takes 1 or more, --points 1.." + Points.MAX_COUNT + " and --dimensions 1.."
                            + MOST_DIMENSIONS);
        }
        Workload uniform = Suite.yardstick(count);
        SplittableRandom random = new SplittableRandom(seed);
        Map<Layers, Double> seconds = new HashMap<>();
        try (Engine engine = open(Space.sensors(dimensions));
                Engine plane = open(uniform.space())) {
            Stopwatch.warmUp(plane, uniform);
            Stopwatch.warmUp(engine, Layers.random(random, dimensions).workload("", count));
            for (int tried = 0; tried < tries; tried++) {
                Layers shape = 2 * tried < tries
                        ? Layers.random(random, dimensions)
                        : slowestFirst(seconds).get(0).varied(random);
                seconds.computeIfAbsent(shape, unknown -> betterOfTwo(engine, shape.workload("", count)));
            }
            double yardstick =
                    Stopwatch.median(plane, uniform, uniform.rightLabels()).seconds();
            System.out.printf(Locale.ROOT, "uniform2d takes %.1f ms%n", yardstick * 1e3);
            slowestFirst(seconds).stream()
                    .limit(LISTED)
                    .forEach(shape -> System.out.printf(
                            Locale.ROOT, "%6.1f times: %s%n", seconds.getOrDefault(shape, 0.0) / yardstick, shape));
        }
        return 0;
    }

    private Engine open(Space space) {
        return Engines.open(space, engineFlags.options(), DeviceAssignment.ANYWHERE);
    }

    private static List<Layers> slowestFirst(Map<Layers, Double> seconds) {
        return seconds.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The first run may wait for a program to be built. */
    private static double betterOfTwo(Engine engine, Workload workload) {
        long best = Long.MAX_VALUE;
        for (int run = 0; run < 2; run++) {
            long start = System.nanoTime();
            workload.run(engine, PhaseListener.NONE);
            best = Math.min(best, System.nanoTime() - start);
            engine.settle();
        }
        return best / 1e9;
    }
}
