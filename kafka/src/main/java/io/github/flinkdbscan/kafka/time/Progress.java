package io.github.flinkdbscan.kafka.time;

import java.io.Serializable;

/**
 * How far event time has come.
 *
 * @param time the latest time of any record, each capped at when it was sent, so that a fast clock makes nothing late
 * @param newest the latest time without that cap, which tells the last window that is open
 */
public record Progress(long time, long newest) implements Serializable {
    public static final Progress NONE = new Progress(TimeRules.NEVER, TimeRules.NEVER);

    Progress max(Progress other) {
        return new Progress(Math.max(time, other.time), Math.max(newest, other.newest));
    }

    Progress with(long recordTime, long sentAt) {
        long capped = Math.min(recordTime, sentAt);
        return capped <= time && recordTime <= newest
                ? this
                : new Progress(Math.max(time, capped), Math.max(newest, recordTime));
    }
}
