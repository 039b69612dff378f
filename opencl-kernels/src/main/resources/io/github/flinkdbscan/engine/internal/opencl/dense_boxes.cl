// Phase 4: a subtree whose box is within eps and every condition, and that holds min_points, is all core and one
// cluster, so its points need no counting and no linking among themselves. Also starts the core masks for plain FDBSCAN.
// Launch: one work-item for each leaf.

// A node's label is a core point that all its core points are united with, NONE if it has none, or else:
#define MIXED (-2)

INLINE bool is_all_neighbours(const DeviceBatch *batch, uint node, Rule rule) {
    coord diagonal = 0;
    coord norm = 0;
    bool met = true;
    FOR_EACH_AXIS(axis) {
        coord low = *box_low(batch, node, axis);
        coord high = *box_high(batch, node, axis);
        if (axis >= POSITION_AXES) {
            met &= high - low <= sure_gap(batch, axis, low, high);
            continue;
        }
        diagonal += (high - low) * (high - low);
        if (axis >= KEYED) norm += GREATER(high, -low);
    }
    return met && diagonal <= SURE(BOUND(rule), norm);
}

kernel void mark_dense_boxes(ITEM_PARAMETERS, uint enabled, global const uint *node_weights, global int *node_labels) {
    BEGIN_ITEM(leaf);
    int label = MIXED;
    Rule rule = rule_at(batch, *box_low(batch, leaf, 0));
    for (uint level = 0; enabled && level < frame->levels; level++) {
        uint rank = leaf >> (FANOUT_BITS * level);
        uint node = node_at(batch, level, rank);
        if (!is_all_neighbours(batch, node, rule)) break;
        if (node_weights[node] >= rule.min_points) label = rank << (FANOUT_BITS * (level + 1));
    }
    node_labels[leaf] = label;
    cores[leaf] = label != MIXED || frame->rule.min_points == 1 ? points_in(batch, leaf) : 0;
}
