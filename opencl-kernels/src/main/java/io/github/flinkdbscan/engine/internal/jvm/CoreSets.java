package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.internal.Linking;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Unites neighbouring core points, in a tree fitted to them alone: each node links its two halves.
 *
 * <p>To show that two sets don't touch is costly, and wasted if they turn out to be joined elsewhere. So a first pass
 * tries only a few leaf pairs at each node, and the full pass skips all that has become one set. A node's label is a
 * point that all its core points are united with, or else one of the two constants. The union-find is that of
 * {@code union_find.cl}.
 */
final class CoreSets {
    private static final int NONE = -1;
    private static final int MIXED = -2;
    private static final int LEAST_MISSES = 2_000;
    private static final int POINTS_PER_MISS = 64;

    private static final int QUICK_STEPS = 12;
    private static final int POINTS_PER_QUICK_STEP = 32;

    private final Distances geometry;
    private final AtomicIntegerArray parents;

    /** Of the full pass. */
    private final AtomicLong stepsLeft;

    private final boolean facing;

    /**
     * The steps that it counts for to search a dense leaf and find no neighbour. Only sets that face each other do that often.
     * Ordinary steps grow with the axes, and this with them, so that they alone pass the budget only where time is quadratic.
     */
    private final int missSteps;

    CoreSets(Distances geometry, Node root, Linking linking) {
        facing = linking == Linking.FACING;
        missSteps = POINTS_PER_MISS * geometry.dimensions * geometry.dimensions;
        stepsLeft = new AtomicLong(
                facing ? Long.MAX_VALUE : (long) missSteps * (root.end / POINTS_PER_MISS + LEAST_MISSES));
        this.geometry = geometry;
        parents = new AtomicIntegerArray(root.end);
        linkQuickly(root);
        relabelAll(root);

        linkFully(root);
    }

    /** Whether sets face each other so widely that it stopped, with some still to be united. */
    boolean gaveUp() {
        return stepsLeft.get() <= 0;
    }

    int find(int position) {
        for (int parent = parents.getPlain(position); parent != position; parent = parents.getPlain(position)) {
            int grandparent = parents.getPlain(parent);
            if (grandparent == parent) {
                return parent;
            }
            parents.setPlain(position, grandparent);
            position = grandparent;
        }
        return position;
    }

    private void linkQuickly(Node node) {
        node.forChildren(this::linkQuickly);
        if (node.left != null && node.right != null) {
            cross(node.left, node.right, QUICK_STEPS + (node.end - node.first) / POINTS_PER_QUICK_STEP);
            relabel(node);
        } else {
            linkWithinLeaf(node);
        }
    }

    private void relabelAll(Node node) {
        if (node.label == MIXED) {
            node.forChildren(this::relabelAll);
            relabel(node);
        }
    }

    private void linkFully(Node node) {
        if (node.label == MIXED && node.left != null && node.right != null) {
            node.forChildren(this::linkFully);
            long before = stepsLeft.get();
            long taken = before - cross(node.left, node.right, before);
            if (taken > 0) {
                stepsLeft.addAndGet(-taken);
            }
            relabel(node);
        }
    }

    private void linkWithinLeaf(Node leaf) {
        boolean dense = geometry.areWithinEps(leaf.box, leaf.box);
        leaf.dense = dense;
        leaf.label = NONE;
        for (int unreached = leaf.cores; unreached != 0; ) {
            int frontier = dense ? unreached : Integer.lowestOneBit(unreached);
            int root = leaf.first + Integer.numberOfTrailingZeros(frontier);
            leaf.label = unreached == leaf.cores ? root : MIXED;
            for (unreached ^= frontier; frontier != 0; ) {
                int position = leaf.first + Integer.numberOfTrailingZeros(frontier);
                int found = geometry.neighbours(position, leaf.first, unreached);
                parents.setPlain(position, root);
                unreached ^= found;
                frontier = (frontier & (frontier - 1)) | found;
            }
        }
    }

    /** Returns what is left of the steps that it may take. */
    private long cross(Node a, Node b, long steps) {
        if (steps <= 0
                || a.label == NONE
                || b.label == NONE
                || areOneSet(a, b)
                || geometry.gapSquared(a.box, b.box) > geometry.epsSquared) {
            return steps;
        }
        if (a.label >= 0 && b.label >= 0 && geometry.areWithinEps(a.box, b.box)) {
            unite(a.label, b.label);
            return steps;
        }
        if (facing && TiltedBox.areApart(geometry, a, b)) {
            return steps;
        }
        // Opening a mixed node finds its parts that are done; among like nodes the larger has the looser box.
        boolean openA = (a.label == MIXED) == (b.label == MIXED) ? isLarger(a, b) : a.label == MIXED;
        Node opened = openA ? a : b;
        Node other = openA ? b : a;
        if (facing && opened.left != null) {
            // Steps are not counted here, and nearly all the work may lie below one node, so it is shared out.
            opened.forChildren(child -> cross(child, other, Long.MAX_VALUE));
        } else if (opened.left != null && opened.right != null) {
            boolean leftFirst =
                    geometry.gapSquared(opened.left.box, other.box) < geometry.gapSquared(opened.right.box, other.box);
            steps = cross(leftFirst ? opened.left : opened.right, other, steps);
            steps = cross(leftFirst ? opened.right : opened.left, other, steps);
        } else {
            for (int rest = opened.cores; rest != 0; ) {
                int set = opened.label >= 0
                        ? rest
                        : matesOf(opened, rest, opened.first + Integer.numberOfTrailingZeros(rest));
                rest ^= set;
                steps = crossSet(opened.first, set, other, steps);
            }
        }
        relabel(opened);
        return steps - 1;
    }

    /** By its box where sets face each other, so that copies of one point stay whole while a ring round them is opened. */
    private boolean isLarger(Node a, Node b) {
        return facing ? geometry.sizeOf(a.box) > geometry.sizeOf(b.box) : a.end - a.first > b.end - b.first;
    }

    /** Links some points of a leaf, which are one set, with a node. */
    private long crossSet(int first, int set, Node node, long steps) {
        int member = first + Integer.numberOfTrailingZeros(set);
        if (steps <= 0 || node.label == NONE || (node.label >= 0 && find(node.label) == find(member))) {
            return steps;
        }
        int near = geometry.pointsNear(first, set, node.box);
        near = facing && near != 0 ? TiltedBox.pointsNear(geometry, first, near, node) : near;
        if (near == 0) {
            return steps;
        }
        if (node.left != null && node.right != null) {
            boolean leftFirst = node.first > first;
            steps = crossSet(first, near, leftFirst ? node.left : node.right, steps);
            steps = crossSet(first, near, leftFirst ? node.right : node.left, steps);
        } else {
            int apart = node.cores;
            for (; near != 0 && apart != 0; near &= near - 1) {
                int position = first + Integer.numberOfTrailingZeros(near);
                for (int found = geometry.neighbours(position, node.first, apart); found != 0; found &= apart) {
                    unite(position, node.first + Integer.numberOfTrailingZeros(found));
                    apart = node.label >= 0
                            ? 0
                            : apart & ~matesOf(node, apart, position) & ~Integer.lowestOneBit(found);
                }
            }
            steps -= node.dense && apart != 0 ? missSteps : 0;
        }
        return steps - 1;
    }

    /** Those of a leaf's points that are known to share a set with the given one. */
    private int matesOf(Node leaf, int candidates, int position) {
        int root = find(position);
        int mates = 0;
        for (int rest = candidates; rest != 0; rest &= rest - 1) {
            int other = leaf.first + Integer.numberOfTrailingZeros(rest);
            mates |= other == position || find(other) == root ? Integer.lowestOneBit(rest) : 0;
        }
        return mates;
    }

    private void relabel(Node node) {
        if (node.left != null && node.right != null) {
            int left = node.left.label;
            node.label = left == NONE
                    ? node.right.label
                    : node.right.label == NONE || areOneSet(node.left, node.right) ? left : MIXED;
        } else if (node.label == MIXED) {
            int member = node.first + Integer.numberOfTrailingZeros(node.cores);
            node.label = matesOf(node, node.cores, member) == node.cores ? member : MIXED;
        }
    }

    private void unite(int p, int q) {
        int a = find(p);
        int b = find(q);
        while (a != b) {
            int larger = Math.max(a, b);
            b = Math.min(a, b);
            int seen = parents.compareAndExchange(larger, larger, b);
            a = seen == larger ? b : find(seen);
        }
    }

    private boolean areOneSet(Node a, Node b) {
        return a.label >= 0 && b.label >= 0 && find(a.label) == find(b.label);
    }
}
