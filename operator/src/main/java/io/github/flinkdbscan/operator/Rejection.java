package io.github.flinkdbscan.operator;

/**
 * One of your records that was not clustered.
 *
 * @param record the record as it came in; one that was already stored, as {@link Dbscan.Builder#trim} left it
 * @param reason why, for programs
 * @param detail why, as a sentence
 * @param <T> your record type
 */
public record Rejection<T>(T record, Reason reason, String detail) {
    /** Why a record was not clustered. Later versions may add reasons. */
    public enum Reason {
        /** Its window had closed. */
        LATE,
        /** Its position, weight or the value of a condition is not valid. */
        OUT_OF_RANGE,
        /** It has no position, or no id or value of a condition where one is needed. */
        MISSING_FIELD,
        /** Its window, or a tile of it, has more points than the limit. All the window's records are refused. */
        TOO_LARGE
    }
}
