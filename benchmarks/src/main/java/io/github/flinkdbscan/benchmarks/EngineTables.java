package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.PhaseListener.Phase;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.StepCounts;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The three tables of {@code bench engine}, each with a row for a set. */
final class EngineTables {
    private EngineTables() {}

    static void printTimesHeader() {
        System.out.printf("%-22s %9s %8s %8s %9s", "set", "points", "clusters", "noise", "total ms");
        for (Phase phase : Phase.values()) {
            System.out.printf(" %8s", phase.name().toLowerCase(Locale.ROOT));
        }
        System.out.println("  host ms launches blocking restarts  B/point  device");
    }

    static void printTimes(Engine engine, Workload workload, Timing timing) {
        Profile profile = Stopwatch.profile(engine, workload);
        System.out.printf(
                Locale.ROOT,
                "%-22s %9d %8d %8d %9.3f",
                workload.name(),
                workload.count(),
                timing.clusters(),
                timing.noise(),
                timing.seconds() * 1e3);
        for (Phase phase : Phase.values()) {
            System.out.printf(Locale.ROOT, " %8.2f", profile.millisOf(phase));
        }
        Stopwatch.HostShare host = Stopwatch.hostShare(engine, () -> workload.run(engine, PhaseListener.NONE));
        System.out.printf(
                Locale.ROOT,
                " %8.2f %8d %8d %8d %8d  %s%n",
                host.millis(),
                host.traffic().launches(),
                host.traffic().blockingCalls(),
                host.traffic().restarts(),
                engine.deviceBytes() / Math.max(1, workload.count()),
                workload.run(engine, PhaseListener.NONE).device());
        Map<String, Long> micros = profile.microsByCommand();
        if (!micros.isEmpty()) {
            System.out.println(micros.entrySet().stream()
                    .map(command -> command.getKey() + " " + command.getValue())
                    .collect(Collectors.joining(", ", "  microseconds on the device: ", "")));
        }
    }

    static void printRunHeader() {
        System.out.printf(
                "%-22s %9s %9s %9s %9s %9s%n",
                "set, for each window", "points", "alone ms", "host ms", "run ms", "host ms");
    }

    static void printRun(Engine engine, Workload workload, int windows) {
        Stopwatch.HostShare run = Stopwatch.hostShare(engine, () -> workload.runTogether(engine, windows));
        Stopwatch.HostShare alone = Stopwatch.hostShare(engine, () -> {
            for (int window = 0; window < windows; window++) {
                workload.run(engine, PhaseListener.NONE);
            }
        });
        System.out.printf(
                Locale.ROOT,
                "%-22s %9d %9.2f %9.2f %9.2f %9.2f%n",
                workload.name(),
                workload.count(),
                alone.totalMillis() / windows,
                alone.millis() / windows,
                run.totalMillis() / windows,
                run.millis() / windows);
    }

    static void printStepsHeader() {
        System.out.printf(
                "%-22s %9s %8s  %-27s %-27s%n",
                "set", "points", "blocking", "steps outside the walks", "steps of a walk's launch");
    }

    static void printSteps(Device device, Workload workload) {
        StepCounts counts =
                StepCounts.of(device, Points.of(workload.space(), workload.coordinates()), workload.parameters());
        System.out.printf(
                Locale.ROOT,
                "%-22s %9d %8d  %6d %-20s %6d %s%n",
                workload.name(),
                workload.count(),
                counts.traffic().blockingCalls(),
                counts.worst(false).getValue(),
                counts.worst(false).getKey(),
                counts.worst(true).getValue(),
                counts.worst(true).getKey());
    }
}
