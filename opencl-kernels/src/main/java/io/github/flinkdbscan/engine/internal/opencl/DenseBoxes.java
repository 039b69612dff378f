package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.Algorithm;

/** Hosts {@code dense_boxes.cl}. */
final class DenseBoxes {
    private DenseBoxes() {}

    static void mark(Scene scene, Algorithm algorithm) {
        scene.runItems(
                "mark_dense_boxes",
                scene.layout.leaves(),
                algorithm != Algorithm.FDBSCAN,
                Slot.NODE_WEIGHTS,
                Slot.NODE_LABELS);
    }
}
