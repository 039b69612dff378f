package io.github.flinkdbscan.engine.internal.jvm;

import org.jspecify.annotations.Nullable;

/** Finds the core points of every leaf. */
final class CoreSearch {
    private static final int WHOLE_NODES_FROM = 64;

    private final Distances geometry;
    private final int minPoints;
    private final int @Nullable [] weights;
    private final int[] indexes;
    private final boolean denseBoxes;

    CoreSearch(Distances geometry, int minPoints, int @Nullable [] weights, int[] indexes, boolean denseBoxes) {
        this.geometry = geometry;
        this.minPoints = minPoints;
        this.weights = weights;
        this.indexes = indexes;
        this.denseBoxes = denseBoxes;
    }

    void run(Node root) {
        weigh(root);
        search(root);
    }

    private void weigh(Node node) {
        node.forChildren(this::weigh);
        node.weight = node.left != null && node.right != null
                ? node.left.weight + node.right.weight
                : weightOf(node, node.members);
    }

    private void search(Node node) {
        if (minPoints == 1 || (denseBoxes && node.weight >= minPoints && geometry.areWithinEps(node.box, node.box))) {
            node.forLeaves(leaf -> leaf.cores = leaf.all());
        } else if (!node.forChildren(this::search)) {
            Count count = new Count(geometry, node);
            count.run();
            node.cores = node.all() & ~count.active;
        }
    }

    private long weightOf(Node leaf, int mask) {
        if (weights == null) {
            return Integer.bitCount(mask);
        }
        long sum = 0;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            sum += weights[indexes[leaf.first + Integer.numberOfTrailingZeros(rest)]];
        }
        return sum;
    }

    private final class Count extends LeafSearch {
        private final long[] found = new long[Node.LEAF_SIZE];

        Count(Distances geometry, Node leaf) {
            super(geometry, leaf, leaf.all());
        }

        @Override
        void meet(int lane, Node other, int neighbours) {
            add(lane, weightOf(other, neighbours));
        }

        @Override
        boolean takeWhole(Node node) {
            if (minPoints < WHOLE_NODES_FROM || !super.geometry.areWithinEps(leaf.box, node.box)) {
                return false;
            }
            for (int lane = 0; lane < found.length; lane++) {
                add(lane, node.weight);
            }
            return true;
        }

        private void add(int lane, long weight) {
            found[lane] += weight;
            active &= ~((int) ((minPoints - 1 - found[lane]) >>> 63) << lane);
        }
    }
}
