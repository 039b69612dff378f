package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.internal.PhaseListener;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Where the time of some runs went: to each phase by the host's clock, and to each kernel and transfer by the device's. */
final class Profile implements PhaseListener {
    private final Map<Phase, Long> phaseNanos = new EnumMap<>(Phase.class);
    private final Map<String, Long> commandNanos = new LinkedHashMap<>();
    private int runs;
    private long phaseStart;

    /** Starts the clock, and returns the listener for a run. */
    PhaseListener nextRun() {
        runs++;
        phaseStart = System.nanoTime();
        return this;
    }

    int runs() {
        return runs;
    }

    @Override
    public void finished(Phase phase) {
        long now = System.nanoTime();
        phaseNanos.merge(phase, now - phaseStart, Long::sum);
        phaseStart = now;
    }

    @Override
    public void ran(String command, long nanos) {
        commandNanos.merge(command, nanos, Long::sum);
    }

    /** The mean of the runs. */
    double millisOf(Phase phase) {
        return phaseNanos.getOrDefault(phase, 0L) / 1e6 / runs;
    }

    /** The mean of the runs, for all launches of a kernel together, in the order of their first. */
    Map<String, Long> microsByCommand() {
        Map<String, Long> micros = new LinkedHashMap<>(commandNanos);
        micros.replaceAll((command, nanos) -> Math.round(nanos / 1e3 / runs));
        return micros;
    }
}
