package io.github.flinkdbscan.kafka.source;

/** When a job ends. */
public enum Stop {
    NEVER,
    /** At the ends that the partitions have when it starts, or at the end of the time range if that is sooner. */
    AT_END,
    /** At the end of the time range, however long it takes to come. */
    AT_TIME
}
