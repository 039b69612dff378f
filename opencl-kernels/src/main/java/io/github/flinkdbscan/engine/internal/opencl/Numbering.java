package io.github.flinkdbscan.engine.internal.opencl;

/** Hosts {@code numbering.cl}. */
final class Numbering {
    /** The clusters that one work-group sorts, before the merges. */
    static final int SORTED_RUN = 64;

    private Numbering() {}

    /** The outputs of one work-item in a merge pass, over which it spreads one binary search. */
    static int mergeRun(LaunchShape shape) {
        return 4 * shape.packet();
    }

    static void findSmallestCores(DeviceBatch onDevice) {
        onDevice.runItems("list_roots", onDevice.layout.leaves(), Slot.PARENTS);
        onDevice.runItems("find_smallest", onDevice.layout.leaves(), Slot.PARENTS, Slot.MATES);
    }

    static void writeLabels(DeviceBatch onDevice, int clusters, int mark) {
        onDevice.runItems("replace_roots_by_smallest", clusters, Slot.PARENTS);
        if (clusters > 0) {
            onDevice.runGroups("sort_runs", (clusters - 1) / SORTED_RUN + 1, clusters, Slot.PARENTS);
        }
        int runs = (clusters - 1) / mergeRun(onDevice.program.shape()) + 1;
        boolean inCoords = false;
        for (int width = SORTED_RUN; width < clusters; width *= 2) {
            onDevice.runItems("merge_clusters", runs, clusters, width, inCoords, Slot.PARENTS);
            inCoords = !inCoords;
        }
        onDevice.runItems("number_clusters", clusters, inCoords, Slot.PARENTS);
        onDevice.runItems("write_labels", onDevice.packets(), mark, Slot.PARENTS, Slot.NODE_LABELS, Slot.LABELS);
    }
}
