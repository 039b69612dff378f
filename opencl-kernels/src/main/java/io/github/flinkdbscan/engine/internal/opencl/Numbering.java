package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code numbering.cl}. */
final class Numbering {
    /** The outputs of one work-item in a merge pass, over which it spreads one binary search. */
    static final int MERGE_RUN = 64;

    private Numbering() {}

    static void findSmallestCores(Scene scene) {
        scene.runItems("list_roots", scene.layout.leaves(), Slot.PARENTS, Slot.SMALLEST, Slot.CLUSTERS);
        scene.runItems("find_smallest", scene.layout.leaves(), Slot.PARENTS, Slot.MATES, Slot.SMALLEST);
    }

    static void writeLabels(Scene scene, int clusters) {
        scene.runItems("replace_roots_by_smallest", clusters, Slot.SMALLEST, Slot.CLUSTERS);
        // The sort's staging buffer is free by now, and so is each root's smallest point.
        Slot sorted = Slot.CLUSTERS;
        Slot spare = Slot.STAGED;
        Slot numbers = Slot.SMALLEST;
        for (int width = 1; width < clusters; width *= 2) {
            scene.runItems("merge_clusters", (clusters - 1) / MERGE_RUN + 1, clusters, width, sorted, spare);
            Slot merged = spare;
            spare = sorted;
            sorted = merged;
        }
        scene.runItems("number_clusters", clusters, Slot.PARENTS, sorted, numbers);
        scene.runItems("write_labels", scene.packets(), Slot.PARENTS, Slot.NODE_LABELS, numbers, Slot.LABELS);
    }
}
