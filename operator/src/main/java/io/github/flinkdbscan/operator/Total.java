package io.github.flinkdbscan.operator;

import java.util.Locale;
import java.util.Map;

/** What a job has done in all, as Flink accumulators. Unlike metrics, they are put back to their checkpoint by a restore. */
public enum Total {
    // Checkpoints hold these by their numbers, so add only at the end.
    /** The windows that were clustered, counted once for each key. */
    WINDOWS,
    /** Their points. */
    POINTS,
    /** Their clusters. */
    CLUSTERS,
    /** Their points that are in no cluster. */
    NOISE,
    /** The records that a later one of their id replaced. */
    SUPERSEDED,
    /** The most clusters in one window. */
    MOST_CLUSTERS,
    /** The end of the last window, in epoch milliseconds. */
    LAST_WINDOW_END,
    /** The records that lay in an excluded area, or in none of those that were asked for. */
    EXCLUDED,
    /** The clusters that reach minPoints only because ids repeat. Those that cross a tile's edge are not counted. */
    REPEAT_CLUSTERS,
    /** The records that were clustered. Unlike the points, each counts once, however many sliding windows hold it. */
    RECORDS;

    /** The name of its accumulator. */
    public String accumulator() {
        return "dbscan-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Its value among a job's accumulators. A maximum of nothing is {@link Long#MIN_VALUE}. */
    public long in(Map<String, Object> accumulators) {
        return accumulators.get(accumulator()) instanceof Long value ? value : none();
    }

    /** The name of the accumulator that has its value as of the last completed checkpoint. */
    public String checkpointedAccumulator() {
        return accumulator() + "-checkpointed";
    }

    /** Whether it is the greatest of the subtasks' values, and not their sum. */
    public boolean isMaximum() {
        return this == MOST_CLUSTERS || this == LAST_WINDOW_END;
    }

    private long none() {
        return isMaximum() ? Long.MIN_VALUE : 0;
    }

    /**
     * The name of the accumulator that counts the records left out by the excluded areas of this name, for the first hundred names that hold any.
     * A restore starts it anew.
     */
    public static String excludedBy(String areaName) {
        return EXCLUDED.accumulator() + "-by-" + areaName;
    }

    /** Likewise for the records that lay in none of the areas that were asked for. */
    public static String outsideOnly() {
        return EXCLUDED.accumulator() + "-outside";
    }
}
