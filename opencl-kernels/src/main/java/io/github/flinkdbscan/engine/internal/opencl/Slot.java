package io.github.flinkdbscan.engine.internal.opencl;

/** The device buffers of a batch. Some serve one phase after another, under a name for each. */
enum Slot {
    FRAME,
    STATUS,
    INPUT,
    WEIGHTS,
    RULES,
    SPLITS,
    BUCKET_SIZES,
    BUCKET_STARTS,
    BLOCK_OFFSETS,
    KEYS,
    STAGED,
    COORDS,
    INDEXES,
    BOXES,
    NODE_WEIGHTS,
    NODE_LABELS,

    CORES;

    /** With two more columns after it. Tilted boxes and grains take the place of the second, and may be longer. */
    static final Slot PARENTS = STAGED;

    static final Slot MATES = KEYS;
    static final Slot NEIGHBOUR_HEIGHTS = KEYS;
    static final Slot LABELS = INPUT;
}
