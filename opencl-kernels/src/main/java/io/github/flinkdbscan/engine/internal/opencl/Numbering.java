package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code numbering.cl}. */
final class Numbering {
    /** The outputs of one work-item in a merge pass, over which it spreads one binary search. */
    static final int MERGE_RUN = 64;

    private Numbering() {}

    static void findSmallestCores(DeviceBatch onDevice) {
        onDevice.runItems("list_roots", onDevice.layout.leaves(), Slot.PARENTS);
        onDevice.runItems("find_smallest", onDevice.layout.leaves(), Slot.PARENTS, Slot.MATES);
    }

    static void writeLabels(DeviceBatch onDevice, int clusters) {
        int runs = (clusters + MERGE_RUN - 1) / MERGE_RUN;
        onDevice.runItems("replace_roots_by_smallest", clusters, Slot.PARENTS);
        onDevice.runItems("sort_runs", runs, clusters, Slot.PARENTS);
        boolean inCoords = false;
        for (int width = MERGE_RUN; width < clusters; width *= 2) {
            onDevice.runItems("merge_clusters", runs, clusters, width, inCoords, Slot.PARENTS);
            inCoords = !inCoords;
        }
        onDevice.runItems("number_clusters", clusters, inCoords, Slot.PARENTS);
        onDevice.runItems("write_labels", onDevice.packets(), Slot.PARENTS, Slot.NODE_LABELS, Slot.LABELS);
    }
}
