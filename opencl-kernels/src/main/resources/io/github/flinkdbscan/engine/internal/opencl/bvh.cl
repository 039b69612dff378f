// Phase 3: fits the boxes of a FANOUT-wide tree whose shape is implicit: node r of a level covers nodes
// FANOUT * r .. of the level below. A node with no points gets an inverted box, which is far from everything.
// Launch: one work-item for each node, one launch for each level, so no work-group reads what another writes.
// The small levels at the top take one work-group and one launch.

kernel void fit_leaves(ITEM_PARAMETERS, uint cores_only, global uint *node_weights) {
    BEGIN_ITEM(leaf);
    uint present = points_in(batch, leaf);
    uint mask = cores_only && present ? cores[leaf] : present;
    if (cores_only && mask == present) return;
    FOR_EACH_AXIS(axis) {
        coord16 values = mask ? load16(coord_row(batch, leaf * FANOUT, axis)) : (coord16)(0);
        *box_low(batch, leaf, axis) = least16(values, mask);
        *box_high(batch, leaf, axis) = greatest16(values, mask);
    }
    node_weights[leaf] = weight_of(batch, leaf, mask);
}

INLINE void fit_node(const DeviceBatch *batch, uint level, uint rank, global uint *node_weights) {
    uint node = node_at(batch, level, rank);
    uint children = node_at(batch, level - 1, rank * FANOUT);
    bool padding = children >= node_at(batch, level, 0);
    FOR_EACH_AXIS(axis) {
        *box_low(batch, node, axis) = padding ? INFINITY : least16(load16(box_low(batch, children, axis)), FULL_LEAF);
        *box_high(batch, node, axis) = padding ? -INFINITY : greatest16(load16(box_high(batch, children, axis)), FULL_LEAF);
    }
    uint weight = 0;
    for (uint child = 0; child < FANOUT && !padding; child++) weight = add_sat(weight, node_weights[children + child]);
    node_weights[node] = weight;
}

kernel void fit_level(ITEM_PARAMETERS, uint level, global uint *node_weights) {
    BEGIN_ITEM(rank);
    fit_node(batch, level, rank, node_weights);
}

GROUP_KERNEL void fit_top(BATCH_PARAMETERS, uint first_level, global uint *node_weights) {
    OPEN_BATCH;
    for (uint level = first_level; level < frame->levels; level++) {
        FOR_GROUP(rank, 0, nodes_in(batch, level), 1) fit_node(batch, level, rank, node_weights);
        barrier(CLK_GLOBAL_MEM_FENCE);
    }
}
