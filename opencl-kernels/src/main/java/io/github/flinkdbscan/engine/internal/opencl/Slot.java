package io.github.flinkdbscan.engine.internal.opencl;

/** The device buffers of a batch. */
enum Slot {
    FRAME,
    STATUS,
    INPUT,
    VECTORS,
    WEIGHTS,
    SPLIT_VALUES,
    SPLITS,
    GRIDS,
    KEY_MASKS,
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
    CORES,
    PARENTS,
    MATES,
    SMALLEST,
    CLUSTERS,
    LABELS
}
