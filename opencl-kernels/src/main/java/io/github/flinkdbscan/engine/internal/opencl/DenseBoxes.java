package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Algorithm;

/** Hosts {@code dense_boxes.cl}. */
final class DenseBoxes {
    private DenseBoxes() {}

    static void mark(DeviceBatch onDevice, Algorithm algorithm) {
        onDevice.runItems(
                "mark_dense_boxes",
                onDevice.layout.leaves(),
                algorithm != Algorithm.FDBSCAN,
                Slot.NODE_WEIGHTS,
                Slot.NODE_LABELS);
    }
}
