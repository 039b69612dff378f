package io.github.flinkdbscan.formats.reading;

/** A position that is not wanted. It is only counted. */
public enum Skipped implements ReadResult {
    /** Its window is not among those that the job is to write. */
    OUTSIDE_RANGE,

    /** It does not meet the user's condition. */
    FILTERED
}
