package io.github.flinkdbscan.engine.internal.jvm;

import org.jspecify.annotations.Nullable;

/** Some points of one leaf, searching the tree together from their own leaf outwards. */
abstract class LeafSearch {
    /** After this many nodes the points are tested too: an outlier, or many axes, make their box a poor guide. */
    private static final int OPENED_ON_TRUST = 64;

    final Distances geometry;
    final Node leaf;

    /** The points that still search. */
    int active;

    private final double[] box;
    private int opened;

    LeafSearch(Distances geometry, Node leaf, int active) {
        this.geometry = geometry;
        this.leaf = leaf;
        this.active = active;
        box = new double[leaf.box.length];
    }

    /** Meets one point with those of its neighbours that lie in another leaf, or its own. */
    abstract void meet(int lane, Node other, int neighbours);

    /** Returns true if it dealt with a whole node, so that the search need not descend. */
    boolean takeWhole(Node node) {
        return false;
    }

    final void run() {
        meetLeaf(leaf, active);
        if (active != 0) {
            geometry.fit(box, leaf.first, active);
        }
        for (Node node = leaf; node.parent != null && active != 0; node = node.parent) {
            visit(node.equals(node.parent.left) ? node.parent.right : node.parent.left, active);
        }
    }

    /** Takes the points that came near the node's parent. */
    private void visit(@Nullable Node node, int lanes) {
        int near = lanes & active;
        if (node == null || near == 0 || geometry.gapSquared(box, node.box) > geometry.epsSquared || takeWhole(node)) {
            return;
        }
        if (node.left == null || ++opened >= OPENED_ON_TRUST) {
            near = geometry.pointsNear(leaf.first, near, node.box);
        }
        if (node.left == null) {
            meetLeaf(node, near);
        } else {
            visit(node.first < leaf.first ? node.right : node.left, near);
            visit(node.first < leaf.first ? node.left : node.right, near);
        }
    }

    private void meetLeaf(Node other, int near) {
        for (int rest = near; rest != 0; rest &= rest - 1) {
            int lane = Integer.numberOfTrailingZeros(rest);
            meet(lane, other, geometry.neighbours(leaf.first + lane, other.first, other.members));
        }
    }
}
