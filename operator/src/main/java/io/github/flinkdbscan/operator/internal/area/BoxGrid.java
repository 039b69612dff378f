package io.github.flinkdbscan.operator.internal.area;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Finds the boxes that may hold a position, in a step or two: a grid, whose crowded cells are grids again. Every record is
 * looked up, and an R-tree is too slow for that.
 */
final class BoxGrid {
    private static final int[] NONE = {};
    private static final int FEW = 8;
    private static final int MOST_CELLS_ON_A_SIDE = 512;
    private static final int DEEPEST = 4;

    /** Large boxes that overlap would be listed in every cell. Where a box comes to more cells than this, the grid is coarser. */
    private static final int MEAN_CELLS_OF_A_BOX = 32;

    private final Envelope extent = new Envelope();
    private final int[][] cells;
    private final @Nullable BoxGrid[] finer;

    /** West, east, south and north of each box, side by side, so that a lookup touches little memory. */
    private final double[] edges;

    private int side;
    private double columnsPerUnit;
    private double rowsPerUnit;

    BoxGrid(List<Envelope> boxes) {
        this(
                boxes,
                edgesOf(boxes),
                IntStream.range(0, boxes.size()).toArray(),
                new Envelope(-180, Double.MAX_VALUE, -90, 90),
                1);
    }

    private BoxGrid(List<Envelope> boxes, double[] edges, int[] own, Envelope bounds, int depth) {
        this.edges = edges;
        Arrays.stream(own).forEach(box -> extent.expandToInclude(boxes.get(box).intersection(bounds)));
        divide((int) Math.min(MOST_CELLS_ON_A_SIDE, 4 * Math.sqrt(own.length)));
        while (side > 1
                && Arrays.stream(own)
                                .mapToLong(box -> cellCountOf(boxes.get(box)))
                                .sum()
                        > (long) MEAN_CELLS_OF_A_BOX * own.length) {
            divide(side / 2);
        }
        int[] sizes = new int[side * side];
        Arrays.stream(own).forEach(box -> forCellsOf(boxes.get(box), cell -> sizes[cell]++));
        cells = Arrays.stream(sizes)
                .mapToObj(size -> size == 0 ? NONE : new int[size])
                .toArray(int[][]::new);
        Arrays.stream(own).forEach(box -> forCellsOf(boxes.get(box), cell -> cells[cell][--sizes[cell]] = box));

        finer = new BoxGrid[cells.length];
        for (int cell = 0; cell < cells.length && depth < DEEPEST; cell++) {
            // Only boxes that are smaller than a cell can be told apart by a finer one.
            if (cells[cell].length > FEW
                    && Arrays.stream(cells[cell])
                                    .filter(box -> cellCountOf(boxes.get(box)) == 1)
                                    .count()
                            > cells[cell].length / 2) {
                finer[cell] = new BoxGrid(boxes, edges, cells[cell], surroundings(cell), depth + 1);
            }
        }
    }

    /** The places in the list of the boxes that may hold it. */
    int[] near(double x, double y) {
        if (!extent.intersects(x, y)) {
            return NONE;
        }
        int cell = row(y) * side + column(x);
        BoxGrid inner = cells[cell].length > FEW ? finer[cell] : null;
        return inner == null ? cells[cell] : inner.near(x, y);
    }

    boolean holds(int box, double x, double y) {
        return x >= edges[4 * box] && x <= edges[4 * box + 1] && y >= edges[4 * box + 2] && y <= edges[4 * box + 3];
    }

    private static double[] edgesOf(List<Envelope> boxes) {
        return boxes.stream()
                .flatMapToDouble(box -> DoubleStream.of(box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY()))
                .toArray();
    }

    private void divide(int cellsOnASide) {
        side = cellsOnASide;
        columnsPerUnit = side / Math.max(1e-9, extent.getWidth());
        rowsPerUnit = side / Math.max(1e-9, extent.getHeight());
    }

    /** A cell with a margin that is far wider than any rounding. */
    private Envelope surroundings(int cell) {
        int row = cell / side;
        double west = extent.getMinX() + cell % side / columnsPerUnit;
        double south = extent.getMinY() + row / rowsPerUnit;
        Envelope bounds = new Envelope(west, west + 1 / columnsPerUnit, south, south + 1 / rowsPerUnit);
        bounds.expandBy(1e-9);
        return bounds;
    }

    private long cellCountOf(Envelope box) {
        return (column(box.getMaxX()) - column(box.getMinX()) + 1L) * (row(box.getMaxY()) - row(box.getMinY()) + 1);
    }

    private void forCellsOf(Envelope box, IntConsumer action) {
        for (int row = row(box.getMinY()); row <= row(box.getMaxY()); row++) {
            for (int column = column(box.getMinX()); column <= column(box.getMaxX()); column++) {
                action.accept(row * side + column);
            }
        }
    }

    private int column(double x) {
        return Math.max(0, Math.min(side - 1, (int) ((x - extent.getMinX()) * columnsPerUnit)));
    }

    private int row(double y) {
        return Math.max(0, Math.min(side - 1, (int) ((y - extent.getMinY()) * rowsPerUnit)));
    }
}
