// Phase 6: unites core points that are neighbours, while walking a tree refitted to the core points alone.
//
// `mates` holds for each core point the lanes of its leaf that are known to share its set, and `node_labels` the
// same for whole nodes. The host refreshes both between launches of the walk, so that a dense region is skipped from
// the top once it is one set. For points that are not core, the same buffer holds their `neighbour_heights`.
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
    // The points that are not core keep their heights for border_points.cl.
    global ushort16 *leaf_mates = (global ushort16 *)(mates + first);
    *leaf_mates = select(*leaf_mates, (ushort16)((ushort)leaf_cores), convert_short16(truth_of_mask(leaf_cores)));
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
    // A leaf that straddles two sets has a box that says little, and one test spares each lane its own.
    uint candidates = batch->cores[leaf] & (PACKET > 1 ? points_near(batch, packet, leaf) : FULL_LEAF);
    while (near && candidates) {
        uint set = packet_part(mates[packet->first + last_bit(near)], packet->first) & near;
        near ^= set;
        for (uint apart = candidates; set && apart;) {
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

// Starts the walk of a packet's core points, past the heights that are one set already. Returns false if there is no need.
INLINE bool start_linking(const DeviceBatch *batch, uint first, uint heights, bool leftwards, global int *parents,
                          global const int *node_labels, Packet *packet, Walk *walk) {
    uint leaf = first / FANOUT;
    uint active = packet_part(batch->cores[leaf], first);
    start_walk(batch, walk, heights, leftwards);
    for (uint above = 1; above < batch->frame->levels && walk->heights; above++) {
        if (node_labels[node_at(batch, above, leaf >> (FANOUT_BITS * above))] < 0) break;
        walk->heights &= ~0u << above;
    }
    if (!active || !walk->heights) return false;
    open_packet(batch, packet, first, active);
    walk->labels = node_labels;
    // A single point is one set even where its leaf is not.
    walk->skipped = node_labels[leaf] >= 0 ? node_labels[leaf] : PACKET == 1 ? find(parents, first) : NONE;
    return true;
}

// The lanes that may have a neighbour in the walk's node that they are not yet united with.
INLINE uint lanes_to_link(const DeviceBatch *batch, const Packet *packet, const Walk *walk, global int *parents,
                          global const ushort *mates) {
    int own = walk->skipped;
    int label = walk->labels[walk->node];
    if (own >= 0 && label >= 0 && find(parents, own) == find(parents, label)) return 0;
    uint near = lanes_in_reach(batch, packet, walk);
    return own < 0 && label >= 0 && walk->level > 0 ? lanes_apart(packet, near, label, parents, mates) : near;
}

// A dense leaf whose walk is long faces another set from just beyond eps. When such walks have taken too many steps
// they all stop, and the host starts again with link_facing_packets. An old count only delays that.
INLINE bool has_too_many_long_walks(const DeviceBatch *batch, uint most) { return (uint)racy_load(&batch->status->long_walks) > most; }

kernel void link_packets(WALK_PARAMETERS, uint heights, uint stride, uint most_long_walks, global const ushort *mates,
                         global const int *node_labels) {
    BEGIN_WALK(first, stride);
    Packet packet;
    Walk walk;
    if (!start_linking(batch, first, heights, true, parents, node_labels, &packet, &walk)) return;
    if (has_too_many_long_walks(batch, most_long_walks)) return;
    bool dense = walk.skipped >= 0 && is_all_neighbours(batch, first / FANOUT, frame->rule);
    limit_walk(&packet, &walk, bookmark, most_steps);
    while (advance(batch, &packet, &walk)) {
        if (!take_node(batch, &walk)) continue;
        // Each stretch of a long walk is counted as it ends, since a GPU has all its walks under way at once.
        if (dense && walk.steps % LONG_WALK == 0 && (uint)atomic_add(&status->long_walks, 1) >= most_long_walks) return;
        uint near = lanes_to_link(batch, &packet, &walk, parents, mates);
        if (!near) continue;
        if (walk.level > 0) descend(&walk);
        else link_to_leaf(batch, &packet, near, walk.rank, parents, mates);
    }
    leave_bookmark(batch, &packet, &walk, parents, turn);
    check_loops_ran(batch);
}

// The same, for sets that face each other: by grain in both directions, and with tilted boxes.
kernel void link_facing_packets(WALK_PARAMETERS, uint heights, uint stride, global const ushort *mates,
                                global const int *node_labels) {
    BEGIN_WALK(first, stride);
    Packet packet;
    Walk walk;
    if (!start_linking(batch, first, heights, false, parents, node_labels, &packet, &walk)) return;
    limit_walk(&packet, &walk, bookmark, most_steps);
    while (advance(batch, &packet, &walk)) {
        if (!take_node(batch, &walk) || !is_to_visit(&walk, first / FANOUT, grains_in(batch, parents))) continue;
        uint near = lanes_near_tilted(batch, &packet, walk.node, parents);
        if (near) near &= lanes_to_link(batch, &packet, &walk, parents, mates);
        if (!near) continue;
        if (walk.level > 0) descend(&walk);
        else link_to_leaf(batch, &packet, near, walk.rank, parents, mates);
    }
    leave_bookmark(batch, &packet, &walk, parents, turn);
    check_loops_ran(batch);
}
