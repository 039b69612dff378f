// Phase 6: each point that is not core takes its nearest core neighbour as its parent; a tie goes to the smaller.
// Nothing points at a border point, so it links no clusters.
// Launch: one work-item for each packet.

static bool is_nearer(const Scene *scene, uint position, uint challenger, uint holder) {
    exact challenge = exact_distance_squared(scene, position, challenger);
    exact held = exact_distance_squared(scene, position, holder);
    return exact_less(challenge, held) || (!exact_less(held, challenge) && is_smaller(scene, challenger, holder));
}

INLINE void search_leaf(const Scene *scene, Packet *packet, uint near, uint leaf, int *nearest, coord *best) {
    while (near) {
        uint lane = take_bit(&near);
        union { coord16 all; coord lane[FANOUT]; } distances;
        distances.all = distances_to_leaf(scene, packet->first + lane, leaf);
        uint found = neighbours_at(scene, packet, lane, leaf, scene->cores[leaf], distances.all);
        if (!found) continue;
        // Two filtered distances that differ by more than this are in the same order as the exact ones.
        coord doubt = 2 * (packet->reach.lane[lane] - packet->sure.lane[lane]);
        coord least = least16(distances.all, found);
        found &= MASK16(distances.all <= LESSER(least, best[lane]) + doubt);
        while (found) {
            uint other = take_bit(&found);
            coord distance = distances.lane[other];
            if (distance < best[lane] - doubt || is_nearer(scene, packet->first + lane, leaf * FANOUT + other, nearest[lane])) {
                nearest[lane] = leaf * FANOUT + other;
                best[lane] = distance;
            }
        }
    }
}

kernel void attach_border_points(ITEM_PARAMETERS, global int *parents) {
    BEGIN_ITEM(item);
    uint first = item * PACKET;
    uint leaf = first / FANOUT;
    uint others = packet_part(points_in(scene, leaf) & ~cores[leaf], first);
    if (!others) return;
    Packet packet;
    open_packet(scene, &packet, first, others);
    int nearest[PACKET];
    coord best[PACKET];
    for (uint lane = 0; lane < PACKET; lane++) {
        nearest[lane] = NONE;
        best[lane] = INFINITY;
    }
    if (cores[leaf]) search_leaf(scene, &packet, packet.active, leaf, nearest, best);

    Walk walk;
    start_walk(&walk, 0, frame->levels, false);
    while (next_node(scene, &packet, &walk)) {
        uint near = lanes_near(scene, &packet, walk.node);
        if (!near) continue;
        if (walk.level > 0) descend(scene, &packet, &walk);
        else search_leaf(scene, &packet, near, walk.rank, nearest, best);
    }
    while (others) {
        uint lane = take_bit(&others);
        parents[first + lane] = nearest[lane];
    }
    check_loops_ran(scene);
}
