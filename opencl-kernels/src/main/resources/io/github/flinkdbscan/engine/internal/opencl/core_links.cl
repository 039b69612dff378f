// Phase 6: unites core points that are neighbours, while walking a tree refitted to the core points alone.
//
// `mates` holds for each core point the lanes of its leaf that are known to share its set, and `node_labels` the
// same for whole nodes. The host refreshes both between heights of the walk, so that a dense region is skipped from
// the top once it is one set.
// Launch: one work-item for each leaf, node or packet, as named.

INLINE int record_set(global ushort *mates, uint leaf, uint set, uint leaf_cores, int root) {
    for (uint rest = set; rest;) mates[leaf * FANOUT + take_bit(&rest)] = set;
    return set == leaf_cores ? root : MIXED;
}

// Starts the union-find with the sets inside each leaf. A point that is not core has no parent.
kernel void link_within_leaves(ITEM_PARAMETERS, global int *parents, global ushort *mates, global int *node_labels) {
    BEGIN_ITEM(leaf);
    uint first = leaf * FANOUT;
    uint leaf_cores = cores[leaf];
    int dense = node_labels[leaf];
    *(global int16 *)(parents + first) = dense == MIXED ? NONE : dense;
    *(global ushort16 *)(mates + first) = (ushort)leaf_cores;
    if (dense != MIXED) return;

    int label = NONE;
    Packet packet;
    packet.first = UINT_MAX;
    for (uint unreached = leaf_cores; unreached;) {
        uint set = unreached & -unreached;
        int root = first + last_bit(set);
        unreached ^= set;
        for (uint frontier = set; frontier;) {
            uint position = first + take_bit(&frontier);
            parents[position] = root;
            if (!unreached) continue;
            if (packet.first != (position & -PACKET)) open_packet(batch, &packet, position & -PACKET, FULL_PACKET);
            uint found = neighbours_in(batch, &packet, position % PACKET, leaf, unreached);
            unreached ^= found;
            frontier |= found;
            set |= found;
        }
        label = set == leaf_cores ? root : record_set(mates, leaf, set, leaf_cores, root);
    }
    node_labels[leaf] = label;
    check_loops_ran(batch);
}

kernel void label_leaves(ITEM_PARAMETERS, global int *parents, global ushort *mates, global int *node_labels) {
    BEGIN_ITEM(leaf);
    int label = points_in(batch, leaf) ? node_labels[leaf] : NONE;
    if (label != MIXED) {
        node_labels[leaf] = label == NONE ? NONE : find(parents, label);
        return;
    }
    int roots[FANOUT];
    uint sets[FANOUT];
    uint set_count = 0;
    for (uint rest = cores[leaf]; rest;) {
        uint position = leaf * FANOUT + last_bit(rest);
        uint set = mates[position];
        rest &= ~set;
        roots[set_count] = find(parents, position);
        sets[set_count] = 0;
        uint same = 0;
        while (roots[same] != roots[set_count]) same++;
        sets[same] |= set;
        set_count += same == set_count;
    }
    for (uint i = 0; i < set_count; i++) label = record_set(mates, leaf, sets[i], cores[leaf], roots[i]);
    node_labels[leaf] = label;
}

INLINE void label_node(const DeviceBatch *batch, uint level, uint rank, global int *node_labels) {
    uint children = node_at(batch, level - 1, rank * FANOUT);
    int label = NONE;
    for (uint child = 0; child < FANOUT && children < node_at(batch, level, 0); child++) {
        int other = node_labels[children + child];
        if (other != NONE) label = label == NONE || label == other ? other : MIXED;
    }
    node_labels[node_at(batch, level, rank)] = label;
}

kernel void label_level(ITEM_PARAMETERS, uint level, global int *node_labels) {
    BEGIN_ITEM(rank);
    label_node(batch, level, rank, node_labels);
}

GROUP_KERNEL void label_top(BATCH_PARAMETERS, uint first_level, global int *node_labels) {
    OPEN_BATCH;
    for (uint level = first_level; level < frame->levels; level++) {
        FOR_GROUP(rank, 0, nodes_in(batch, level), 1) label_node(batch, level, rank, node_labels);
        barrier(CLK_GLOBAL_MEM_FENCE);
    }
}

// One neighbour is enough to unite two sets, so each set of the leaf is struck off at its first hit.
INLINE void link_to_leaf(const DeviceBatch *batch, Packet *packet, uint near, uint leaf, global int *parents,
                         global const ushort *mates) {
    while (near) {
        uint set = packet_part(mates[packet->first + last_bit(near)], packet->first) & near;
        near ^= set;
        for (uint apart = batch->cores[leaf]; set && apart;) {
            uint lane = take_bit(&set);
            for (uint found = neighbours_in(batch, packet, lane, leaf, apart); found; found &= apart) {
                uint other = leaf * FANOUT + last_bit(found);
                unite(parents, packet->first + lane, other);
                apart &= ~mates[other];
            }
        }
    }
}

// The lanes that are not yet united with the given point.
INLINE uint lanes_apart(const Packet *packet, uint near, int position, global int *parents, global const ushort *mates) {
    int root = find(parents, position);
    for (uint rest = near; rest;) {
        uint member = packet->first + last_bit(rest);
        uint set = packet_part(mates[member], packet->first);
        rest &= ~set;
        if (find(parents, member) == root) near &= ~set;
    }
    return near;
}

kernel void link_packets(ITEM_PARAMETERS, uint first_height, uint end_height, uint stride, global int *parents,
                         global const ushort *mates, global const int *node_labels) {
    BEGIN_ITEM(item);
    uint first = item * stride * PACKET;
    uint leaf = first / FANOUT;
    uint active = packet_part(cores[leaf], first);
    while (first_height < end_height && first_height + 1 < frame->levels &&
           node_labels[node_at(batch, first_height + 1, leaf >> (FANOUT_BITS * (first_height + 1)))] >= 0) {
        first_height++;
    }
    if (!active || first_height == end_height) return;
    int own = node_labels[leaf];
    Packet packet;
    open_packet(batch, &packet, first, active);
    Walk walk;
    start_walk(&walk, first_height, end_height, true);
    walk.labels = node_labels;
    walk.skipped = own >= 0 ? own : NONE;
    while (next_node(batch, &packet, &walk)) {
        int label = node_labels[walk.node];
        if (own >= 0 && label >= 0 && find(parents, own) == find(parents, label)) continue;
        uint near = lanes_near(batch, &packet, walk.node);
        if (own < 0 && label >= 0 && walk.level > 0) near = lanes_apart(&packet, near, label, parents, mates);
        if (!near) continue;
        if (walk.level > 0) descend(batch, &packet, &walk);
        else link_to_leaf(batch, &packet, near, walk.rank, parents, mates);
    }
    check_loops_ran(batch);
}
