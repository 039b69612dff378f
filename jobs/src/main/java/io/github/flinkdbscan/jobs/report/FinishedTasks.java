package io.github.flinkdbscan.jobs.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.jobs.compat.LocalJob;
import io.github.flinkdbscan.operator.Total;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Keeps the counts of a bounded job's tasks that have finished. Flink leaves such a task's state out of later checkpoints, so
 * a job that is restored from one of those would no longer count what the task had read or clustered.
 */
public final class FinishedTasks {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /**
     * One task's final counts. A state directory holds these as JSON, so a component is never renamed.
     *
     * @param attempt the id of its execution
     * @param lastCheckpoint the last that holds its state
     * @param dropped whether the job has since been restored from a later one
     */
    record Share(String attempt, long lastCheckpoint, boolean dropped, Map<Total, Long> totals, List<long[]> counts) {}

    private final Map<String, Share> shares = new LinkedHashMap<>();

    /** Takes what {@link #toJson} gave in the run before, or empty text, and the id of the checkpoint that this run starts from. */
    public FinishedTasks(String saved, long restoredId) throws IOException {
        for (Share share : saved.isEmpty() ? new Share[0] : MAPPER.readValue(saved, Share[].class)) {
            shares.put(share.attempt(), share);
        }
        settle(Set.of(), restoredId);
    }

    /** Returns whether anything has changed. It must be called between any two checkpoints. */
    public boolean update(LocalJob.Status status) throws IOException {
        boolean changed = settle(
                status.finished().stream().map(LocalJob.FinishedTask::attempt).collect(Collectors.toSet()),
                status.restoredId());
        for (LocalJob.FinishedTask task : status.finished()) {
            if (!shares.containsKey(task.attempt()) && !task.accumulators().isEmpty()) {
                shares.put(task.attempt(), shareOf(task));
                changed = true;
            }
        }
        return changed;
    }

    /** A task that is no longer the job's was started again. If its state was restored, it counts for itself. */
    private boolean settle(Set<String> current, long restoredId) {
        List<Share> replaced = shares.values().stream()
                .filter(share -> !share.dropped() && !current.contains(share.attempt()))
                .toList();
        for (Share share : replaced) {
            shares.remove(share.attempt());
            if (restoredId > share.lastCheckpoint()) {
                shares.put(
                        share.attempt(),
                        new Share(share.attempt(), share.lastCheckpoint(), true, share.totals(), share.counts()));
            }
        }
        return !replaced.isEmpty();
    }

    private static Share shareOf(LocalJob.FinishedTask task) throws IOException {
        Map<Total, Long> totals = new EnumMap<>(Total.class);
        for (Total total : Total.values()) {
            Optional.ofNullable(task.accumulators().get(total.accumulator()))
                    .ifPresent(value -> totals.put(total, Long.valueOf(value)));
        }
        List<long[]> counts = new ArrayList<>();
        for (Map.Entry<String, String> accumulator : task.accumulators().entrySet()) {
            if (accumulator.getKey().endsWith(InputStatsState.COUNTS)) {
                counts.add(MAPPER.readValue(accumulator.getValue(), long[].class));
            }
        }
        return new Share(task.attempt(), task.lastCheckpoint(), false, totals, counts);
    }

    /** A job's report, with what its dropped tasks had counted. */
    public Report addTo(Report report) {
        Report whole = report;
        for (Share share : shares.values()) {
            whole = share.dropped() ? whole.plus(share.totals(), share.counts()) : whole;
        }
        return whole;
    }

    public String toJson() {
        return MAPPER.valueToTree(shares.values()).toString();
    }
}
