// Phase 7: each point that is not core takes its nearest core neighbour as its parent; a tie goes to the smaller.
// Nothing points at a border point, so it links no clusters.
// Launch: one work-item for each packet.

INLINE bool is_nearer(const DeviceBatch *batch, uint position, uint challenger, uint holder) {
    bool smaller = is_smaller(batch, challenger, holder);
    if (!smaller && !is_smaller(batch, holder, challenger)) return false;
    exact challenge, held = exact_of_bits(0);
    ROLLED for (int turn = 0; turn < 2; turn++) {
        challenge = held;
        held = exact_distance_squared(input_at(batch, position), input_at(batch, turn ? holder : challenger));
    }
    return exact_less(challenge, held) || (smaller && !exact_less(held, challenge));
}

typedef struct {
    int position[PACKET];
    coord distance[PACKET];
    Lanes doubt;  // two filtered distances that differ by more than this are in the same order as the exact ones
} Nearest;

// Each find shrinks the lane's reach in position, and with it the rest of the walk.
INLINE void search_leaf(const DeviceBatch *batch, Packet *packet, uint near, uint leaf, Nearest *nearest) {
    FILTER_CONTRACTION
    while (near) {
        uint lane = take_bit(&near) % PACKET;
        coord doubt = nearest->doubt.lane[lane];
        for (uint found = neighbours_in(batch, packet, lane, leaf, batch->cores[leaf]); found;) {
            uint other = leaf * FANOUT + take_bit(&found);
            coord distance = 0;
            FOR_POSITION_AXES(axis) {
                coord difference = *coord_row(batch, other, axis) - own_coord(batch, packet, lane, axis);
                distance += difference * difference;
            }
            if (distance > nearest->distance[lane] + doubt) continue;
            if (nearest->position[lane] == NONE || distance < nearest->distance[lane] - doubt ||
                is_nearer(batch, packet->first + lane, other, nearest->position[lane])) {
                nearest->position[lane] = other;
                nearest->distance[lane] = distance;
                packet->reach.lane[lane] = LESSER(packet->reach.lane[lane], distance + doubt);
            }
        }
    }
}

kernel void attach_border_points(WALK_PARAMETERS, global const ushort *neighbour_heights) {
    BEGIN_WALK(first, 1);
    uint leaf = first / FANOUT;
    uint others = packet_part(points_in(batch, leaf) & ~cores[leaf], first);
    if (!others) return;
    Packet packet;
    open_packet(batch, &packet, first, others);
    Nearest nearest;
    nearest.doubt.all = 2 * (packet.reach.all - packet.sure.all);
    for (uint lane = 0; lane < PACKET; lane++) {
        nearest.position[lane] = NONE;
        nearest.distance[lane] = INFINITY;
    }
    // A resumed walk finds its nearest so far again, in that one's leaf.
    if (bookmark != FROM_THE_START && parents[first] != NONE) leaf = parents[first] / FANOUT;
    if (cores[leaf]) search_leaf(batch, &packet, packet.active, leaf, &nearest);
    packet.box_reach = GREATEST_LANE(packet.reach.all, others);

    Walk walk;
    start_walk(batch, &walk, neighbour_heights[first + last_bit(others)], false);
    limit_walk(&packet, &walk, bookmark, most_steps);
    while (advance(batch, &packet, &walk)) {
        if (!take_node(batch, &walk)) continue;
        // The reach may have shrunk since the node's box was tested.
        uint near = lanes_near(batch, &packet, walk.node);
        if (!near) continue;
        if (PACKET == 1) packet.box_reach = packet.reach.lane[0];
        if (walk.level > 0) descend(&walk);
        else search_leaf(batch, &packet, near, walk.rank, &nearest);
    }
    leave_bookmark(batch, &packet, &walk, parents, turn);
    while (others) {
        uint lane = take_bit(&others) % PACKET;
        parents[first + lane] = nearest.position[lane];
    }
    check_loops_ran(batch);
}
