package io.github.flinkdbscan.operator;

/** What makes a cluster the same as one in the window before. */
public enum Tracking {
    /** They share ids: a convoy. */
    IDS,
    /** They are in the same place: a hotspot. */
    SPACE
}
