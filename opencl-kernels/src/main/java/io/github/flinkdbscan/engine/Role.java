package io.github.flinkdbscan.engine;

/** What a point is to its cluster. */
public enum Role {
    /** Has at least {@code minPoints} neighbours, itself included. */
    CORE,
    /** Is not core, and joins the cluster of its nearest core neighbour. */
    BORDER,
    /** Belongs to no cluster. */
    NOISE
}
