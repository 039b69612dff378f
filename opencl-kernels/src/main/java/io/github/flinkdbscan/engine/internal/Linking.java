package io.github.flinkdbscan.engine.internal;

/** How core points are united. The answer is the same either way. */
public enum Linking {
    /** By boxes alone, with dense boxes left unsorted. It gives up where that would take nearly quadratic time. */
    PLAIN,

    /** For dense sets that face each other from just beyond eps: dense boxes are sorted too, and nodes also have tilted boxes. */
    FACING
}
