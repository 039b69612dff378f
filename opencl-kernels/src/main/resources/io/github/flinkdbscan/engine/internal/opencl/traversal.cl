// Shared: a packet's walk through the tree, and its tests against nodes and leaves.
//
// The walk climbs from the packet's own leaf and at each height searches the siblings of its ancestor, so it meets
// near points first. Its whole state is one mask of unvisited nodes for each level.

// Float64 checks are reported in lots of this size, so that the few that ordinary data needs cost no atomic.
#define EXACT_LOT (8 * PACKET)

typedef struct {
    uint first;   // position
    uint active;  // the lanes that still search
    Lanes sure;
    Lanes reach;
    coord low[DIMENSIONS];
    coord high[DIMENSIONS];
    coord box_reach;
    uint exact_checks;
} Packet;

typedef struct {
    uint level;
    uint rank;  // of the current node, within its level
    uint node;
    uint next_height;
    uint end_height;
    bool leftwards;
    global const int *labels;  // if set, nodes with the label `skipped` are passed over
    int skipped;
    ushort unvisited[MAX_LEVELS];
} Walk;

// The part of a leaf's mask that belongs to the packet at this position.
INLINE uint packet_part(uint leaf_mask, uint first) { return (leaf_mask >> (first % FANOUT)) & FULL_PACKET; }

// When float32 can't tell the points apart, the search stops and the host starts again with a float64 filter.
// An old count only delays that.
INLINE bool over_budget(const Scene *scene) {
    return !WIDE_FILTER && (uint)racy_load(&scene->status->exact_checks) > scene->frame->exact_budget;
}

INLINE void open_packet(const Scene *scene, Packet *packet, uint first, uint active) {
    lanes norm = 0;
    FOR_EACH_AXIS(axis) {
        lanes at = LOAD_LANES(coord_row(scene, first, axis));
        norm += GREATER(at, -at);
        packet->low[axis] = LEAST_LANE(at, active);
        packet->high[axis] = GREATEST_LANE(at, active);
    }
    packet->first = first;
    packet->active = over_budget(scene) ? 0 : active;
    packet->sure.all = SURE(scene, norm);
    packet->reach.all = REACH(scene, norm);
    packet->box_reach = GREATEST_LANE(packet->reach.all, active);
    packet->exact_checks = 0;
}

// Mesa's software device abandons every loop once a work-item has made 65,535 turns, and reports nothing.
INLINE void check_loops_ran(const Scene *scene) {
    volatile uint doubled = 1;
    for (uint turn = 0; turn <= scene->frame->levels; turn++) doubled += doubled;
    if (doubled != 2u << scene->frame->levels) atomic_or(&scene->status->loops_cut_short, 1);
}

INLINE coord16 distances_to_leaf(const Scene *scene, uint position, uint leaf) {
    FILTER_CONTRACTION
    coord16 sum = 0;
    FOR_EACH_AXIS(axis) {
        coord16 difference = load16(coord_row(scene, leaf * FANOUT, axis)) - *coord_row(scene, position, axis);
        sum += difference * difference;
    }
    return sum;
}

static uint exact_neighbours(const Scene *scene, uint position, uint leaf, uint candidates) {
    uint found = 0;
    while (candidates) {
        uint lane = take_bit(&candidates);
        if (!exact_less(scene->frame->eps_squared, exact_distance_squared(scene, position, leaf * FANOUT + lane))) {
            found |= 1u << lane;
        }
    }
    return found;
}

// Those of a leaf's candidates that are neighbours of one lane, given their filtered distances from it.
INLINE uint neighbours_at(const Scene *scene, Packet *packet, uint lane, uint leaf, uint candidates, coord16 distances) {
    uint possible = MASK16(distances <= packet->reach.lane[lane]) & candidates;
    uint unsure = WIDE_FILTER ? 0 : MASK16(distances > packet->sure.lane[lane]) & possible;
    if (!unsure) return possible;
    packet->exact_checks += popcount(unsure);
    if (packet->exact_checks >= EXACT_LOT) {
        if (over_budget(scene)) packet->active = 0;
        else atomic_add(&scene->status->exact_checks, packet->exact_checks);
        packet->exact_checks = 0;
    }
    return (possible & ~unsure) | exact_neighbours(scene, packet->first + lane, leaf, unsure);
}

INLINE uint neighbours_in(const Scene *scene, Packet *packet, uint lane, uint leaf, uint candidates) {
    return neighbours_at(scene, packet, lane, leaf, candidates, distances_to_leaf(scene, packet->first + lane, leaf));
}

// The active lanes that may have a neighbour in a node.
INLINE uint lanes_near(const Scene *scene, const Packet *packet, uint node) {
    FILTER_CONTRACTION
    lanes sum = 0;
    FOR_EACH_AXIS(axis) {
        lanes at = LOAD_LANES(coord_row(scene, packet->first, axis));
        lanes gap = GAP(at, at, *box_low(scene, node, axis), *box_high(scene, node, axis));
        sum += gap * gap;
    }
    return LANE_MASK(sum <= packet->reach.all) & packet->active;
}

// Those of FANOUT siblings whose boxes are within reach of the packet's box.
INLINE uint siblings_near(const Scene *scene, const Packet *packet, const Walk *walk, uint candidates) {
    FILTER_CONTRACTION
    uint first_node = node_at(scene, walk->level, walk->rank & -FANOUT);
    if (walk->labels) candidates &= mask_of_truth(load_ints16(walk->labels + first_node) != walk->skipped);
    if (!candidates) return 0;
    coord16 sum = 0;
    FOR_EACH_AXIS(axis) {
        coord16 low = load16(box_low(scene, first_node, axis));
        coord16 high = load16(box_high(scene, first_node, axis));
        coord16 gap = GAP(low, high, packet->low[axis], packet->high[axis]);
        sum += gap * gap;
    }
    return MASK16(sum <= packet->box_reach) & candidates;
}

// `leftwards` meets only the leaves before the packet's own, so that two packets meet once.
INLINE void start_walk(Walk *walk, uint first_height, uint end_height, bool leftwards) {
    walk->level = first_height;
    walk->rank = 0;
    walk->next_height = first_height;
    walk->end_height = end_height;
    walk->leftwards = leftwards;
    walk->labels = 0;
    walk->unvisited[first_height] = 0;
}

INLINE bool next_node(const Scene *scene, const Packet *packet, Walk *walk) {
    if (!packet->active) return false;
    while (!walk->unvisited[walk->level]) {
        if (walk->level + 1 < walk->next_height) {
            walk->level++;
            walk->rank /= FANOUT;
            continue;
        }
        if (walk->next_height == walk->end_height) return false;
        walk->level = walk->next_height++;
        walk->rank = packet->first >> (FANOUT_BITS * (walk->level + 1));
        uint own = 1u << (walk->rank % FANOUT);
        walk->unvisited[walk->level] = siblings_near(scene, packet, walk, walk->leftwards ? own - 1 : ~own);
    }
    uint unvisited = walk->unvisited[walk->level];
    walk->rank = (walk->rank & -FANOUT) + take_bit(&unvisited);
    walk->unvisited[walk->level] = unvisited;
    walk->node = node_at(scene, walk->level, walk->rank);
    return true;
}

INLINE void descend(const Scene *scene, const Packet *packet, Walk *walk) {
    walk->level--;
    walk->rank *= FANOUT;
    walk->unvisited[walk->level] = siblings_near(scene, packet, walk, FULL_LEAF);
}
