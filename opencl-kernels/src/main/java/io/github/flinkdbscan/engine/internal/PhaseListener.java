package io.github.flinkdbscan.engine.internal;

/** Hears when each phase of a batch has finished. */
public interface PhaseListener {
    /** Lets the engine run on without waiting for the device between phases. */
    PhaseListener NONE = phase -> {};

    /** The phases, in order. */
    enum Phase {
        UPLOAD,
        SORT,
        TREE,
        CORES,
        LINKS,
        BORDERS,
        NUMBERS,
        DOWNLOAD
    }

    void finished(Phase phase);

    /** Hears how long one launch of a kernel, or one transfer, took by the device's own clock. */
    default void ran(String command, long nanos) {}
}
