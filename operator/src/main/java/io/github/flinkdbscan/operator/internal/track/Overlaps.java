package io.github.flinkdbscan.operator.internal.track;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts how much of a new cluster's footprint each cluster of the window before accounts for. */
final class Overlaps {
    /** Cells are looked up by at most this many axes and then compared on all. */
    private static final int HASHED_AXES = 3;

    private record Cell(int cluster, int offset) {}

    private final List<Footprint> previous;
    private final int dimensions;
    private final Map<String, List<Integer>> clustersById = new HashMap<>();
    private final Map<List<Long>, List<Cell>> cellsByBlock = new HashMap<>();

    Overlaps(List<Footprint> previous, int dimensions) {
        this.previous = previous;
        this.dimensions = dimensions;
        for (int cluster = 0; cluster < previous.size(); cluster++) {
            Footprint footprint = previous.get(cluster);
            for (String id : footprint.ids()) {
                clustersById.computeIfAbsent(id, unused -> new ArrayList<>(1)).add(cluster);
            }
            for (int offset = 0; offset < footprint.cells().length; offset += dimensions) {
                cellsByBlock
                        .computeIfAbsent(block(footprint.cells(), offset, -1), unused -> new ArrayList<>())
                        .add(new Cell(cluster, offset));
            }
        }
    }

    /** By earlier cluster: the shared ids, or the new cluster's cells that have one of its cells within eps. */
    Map<Integer, Integer> with(Footprint footprint) {
        Map<Integer, Integer> shared = new HashMap<>();
        for (String id : footprint.ids()) {
            clustersById.getOrDefault(id, List.of()).forEach(cluster -> shared.merge(cluster, 1, Integer::sum));
        }
        int blocksAround = (int) Math.pow(3, Math.min(HASHED_AXES, dimensions));
        for (int offset = 0; offset < footprint.cells().length; offset += dimensions) {
            Set<Integer> near = new HashSet<>();
            for (int direction = 0; direction < blocksAround; direction++) {
                for (Cell cell : cellsByBlock.getOrDefault(block(footprint.cells(), offset, direction), List.of())) {
                    if (!near.contains(cell.cluster()) && isWithinEps(cell, footprint.cells(), offset)) {
                        near.add(cell.cluster());
                    }
                }
            }
            near.forEach(cluster -> shared.merge(cluster, 1, Integer::sum));
        }
        return shared;
    }

    /** The block of side eps that holds a cell, or the adjacent one that the base-3 digits of a direction give. */
    private List<Long> block(long[] cells, int offset, int direction) {
        Long[] block = new Long[Math.min(HASHED_AXES, dimensions)];
        for (int axis = 0, digits = direction; axis < block.length; axis++, digits /= 3) {
            block[axis] =
                    Math.floorDiv(cells[offset + axis], Footprint.CELLS_PER_EPS) + (direction < 0 ? 0 : digits % 3 - 1);
        }
        return List.of(block);
    }

    private boolean isWithinEps(Cell earlier, long[] cells, int offset) {
        double squared = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double apart =
                    (double) (previous.get(earlier.cluster()).cells()[earlier.offset() + axis] - cells[offset + axis]);
            squared += apart * apart;
        }
        return squared <= Footprint.CELLS_PER_EPS * Footprint.CELLS_PER_EPS;
    }
}
