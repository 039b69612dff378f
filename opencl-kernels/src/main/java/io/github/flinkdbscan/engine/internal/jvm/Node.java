package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A run of sorted positions with its box. A leaf has no children and at most {@link #LEAF_SIZE} points. */
final class Node {
    static final int LEAF_SIZE = 16;

    final int first;
    final int end;
    final @Nullable Node left;
    final @Nullable Node right;

    @Nullable
    Node parent;

    /** The low and the high of each axis. With no members they are inverted, and far from everything. */
    final double[] box;

    /** In a leaf, the points that the box is fitted to: at first all, later the core points. */
    int members;

    /** In a leaf, the core points. */
    int cores;

    long weight;

    /** What {@link CoreSets} knows of the node's core points. */
    int label;

    /** In a leaf, whether its core points are all neighbours. */
    boolean dense;

    /** Fitted when it is first needed. */
    volatile @Nullable TiltedBox tilted;

    Node(int first, int end, @Nullable Node left, @Nullable Node right, int dimensions) {
        this.first = first;
        this.end = end;
        this.left = left;
        this.right = right;
        box = new double[2 * dimensions];
        if (left != null && right != null) {
            left.parent = this;
            right.parent = this;
        }
    }

    /** A mask of all a leaf's points. */
    int all() {
        return (1 << (end - first)) - 1;
    }

    /** Runs an action on both children, in parallel if they are large. Returns false for a leaf. */
    boolean forChildren(Consumer<Node> action) {
        if (left == null || right == null) {
            return false;
        }
        if (end - first >= Blocks.SIZE / 2) {
            ForkJoinTask.invokeAll(
                    ForkJoinTask.adapt(() -> action.accept(left)), ForkJoinTask.adapt(() -> action.accept(right)));
        } else {
            action.accept(left);
            action.accept(right);
        }
        return true;
    }

    void forLeaves(Consumer<Node> action) {
        if (!forChildren(child -> child.forLeaves(action))) {
            action.accept(this);
        }
    }
}
