// Phase 5: each point outside a dense box counts its neighbours, and stops at min_points. Its packet also
// notes in `neighbour_heights` at which heights of the walk it met any, and the search for borders goes only to those.
// Launch: one work-item for each packet.

// A walk that finds few neighbours has little to gain from counting whole nodes.
#define WHOLE_NODES_FROM 64

// The lanes that have every point of a node as a neighbour.
INLINE uint lanes_covering(const DeviceBatch *batch, const Packet *packet, uint node) {
    FILTER_CONTRACTION
    lanes sum = 0;
    FOR_POSITION_AXES(axis) {
        lanes at = own_lanes(batch, packet, axis);
        lanes farthest = SPAN(at, at, *box_low(batch, node, axis), *box_high(batch, node, axis));
        sum += farthest * farthest;
    }
    uint covering = LANE_MASK(sum <= packet->sure.all);
    FOR_CONDITION_AXES(axis) {
        lanes at = own_lanes(batch, packet, axis);
        lanes gap = GREATEST_GAP(axis, at, at, *box_low(batch, node, axis), *box_high(batch, node, axis));
        covering &= LANE_MASK(gap <= SURE_GAP(batch, packet, axis));
    }
    return covering;
}

INLINE void count_weight(Packet *packet, uint *missing, uint lane, uint weight) {
    if (PACKET == 1) lane = 0;
    packet->active &= ~((uint)(weight >= missing[lane]) << lane);
    missing[lane] -= weight;
}

// Returns whether any lane has a neighbour in the leaf.
INLINE bool count_leaf(const DeviceBatch *batch, Packet *packet, uint *missing, uint near, uint leaf) {
    uint present = points_in(batch, leaf);
    uint any = 0;
    while (near) {
        uint lane = take_bit(&near);
        uint weight = weight_of(batch, leaf, neighbours_in(batch, packet, lane, leaf, present));
        count_weight(packet, missing, lane, weight);
        any |= weight;
    }
    return any;
}

kernel void find_core_points(WALK_PARAMETERS, global const uint *node_weights, global const int *node_labels,
                             global ushort *neighbour_heights) {
    BEGIN_WALK(first, 1);
    uint leaf = first / FANOUT;
    if (node_labels[leaf] != MIXED) return;
    uint present = packet_part(points_in(batch, leaf), first);
    Packet packet;
    open_packet(batch, &packet, first, present);
    uint missing[PACKET];
    for (uint lane = 0; lane < PACKET; lane++) missing[lane] = rule_at(batch, own_coord(batch, &packet, lane, 0)).min_points;
    uint heights = 0;
    if (bookmark == FROM_THE_START) {
        count_leaf(batch, &packet, missing, packet.active, leaf);
    } else {
        missing[0] = column(batch, parents, 2)[first];
        heights = neighbour_heights[first];
    }

    Walk walk;
    start_walk(batch, &walk, ~0u, false);
    limit_walk(&packet, &walk, bookmark, most_steps);
    while (advance(batch, &packet, &walk)) {
        if (!take_node(batch, &walk)) continue;
        uint near = lanes_in_reach(batch, &packet, &walk);
        if (!near) continue;
        if (frame->rule.min_points >= WHOLE_NODES_FROM && !(near & ~lanes_covering(batch, &packet, walk.node))) {
            while (near) count_weight(&packet, missing, take_bit(&near), node_weights[walk.node]);
            heights |= 1u << walk.height;
        } else if (walk.level > 0) {
            descend(&walk);
        } else if (count_leaf(batch, &packet, missing, near, walk.rank)) {
            heights |= 1u << walk.height;
        }
    }
    if (leave_bookmark(batch, &packet, &walk, parents, turn)) column(batch, parents, 2)[first] = missing[0];
    FOR_EACH_LANE(lane) neighbour_heights[first + lane] = heights;
    uint found = present & ~packet.active;
    if (PACKET == FANOUT) cores[leaf] = found;
    else if (found) atomic_or(&cores[leaf], found << (first % FANOUT));
    check_loops_ran(batch);
}
