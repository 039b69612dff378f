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
    // The unvisited siblings of the current node, and in 16 bits each those of its ancestors. An array would be
    // indexed at run time, which a GPU can do only in memory.
    uint unvisited;
    ulong above;
    uint far_above;
} Walk;

// The part of a leaf's mask that belongs to the packet at this position.
INLINE uint packet_part(uint leaf_mask, uint first) { return (leaf_mask >> (first % FANOUT)) & FULL_PACKET; }

// When float32 can't tell the points apart, the search stops and the host starts again with a float64 filter.
// An old count only delays that.
INLINE bool over_budget(const DeviceBatch *batch) {
    return !WIDE_FILTER && (uint)racy_load(&batch->status->exact_checks) > batch->frame->exact_budget;
}

INLINE void open_packet(const DeviceBatch *batch, Packet *packet, uint first, uint active) {
    lanes norm = 0;
    FOR_EACH_AXIS(axis) {
        lanes at = LOAD_LANES(coord_row(batch, first, axis));
        norm += GREATER(at, -at);
        packet->low[axis] = LEAST_LANE(at, active);
        packet->high[axis] = GREATEST_LANE(at, active);
    }
    packet->first = first;
    packet->active = over_budget(batch) ? 0 : active;
    packet->sure.all = SURE(batch, norm);
    packet->reach.all = REACH(batch, norm);
    packet->box_reach = GREATEST_LANE(packet->reach.all, active);
    packet->exact_checks = 0;
}

INLINE coord own_coord(const DeviceBatch *batch, const Packet *packet, uint lane, int axis) {
    return PACKET == 1 ? packet->low[axis] : coord_row(batch, packet->first, axis)[lane];
}

INLINE uint exact_neighbours(const DeviceBatch *batch, uint position, uint leaf, uint candidates) {
    uint found = 0;
    while (candidates) {
        uint lane = take_bit(&candidates);
        exact distance = exact_distance_squared(input_at(batch, position), input_at(batch, leaf * FANOUT + lane));
        if (!exact_less(batch->frame->eps_squared, distance)) found |= 1u << lane;
    }
    return found;
}

// Those of a leaf's candidates that are neighbours of one lane.
INLINE uint neighbours_in(const DeviceBatch *batch, Packet *packet, uint lane, uint leaf, uint candidates) {
    FILTER_CONTRACTION
    if (PACKET == 1) lane = 0;
    uint possible = 0, unsure = 0;
    FOR_EACH_STRIP(offset) {
        strip sum = 0;
        FOR_EACH_AXIS(axis) {
            strip difference = load_strip(coord_row(batch, leaf * FANOUT, axis) + offset) - own_coord(batch, packet, lane, axis);
            sum += difference * difference;
        }
        possible |= STRIP_MASK(sum <= packet->reach.lane[lane]) << offset;
        if (!WIDE_FILTER) unsure |= STRIP_MASK(sum > packet->sure.lane[lane]) << offset;
    }
    possible &= candidates;
    unsure &= possible;
    if (!unsure) return possible;
    packet->exact_checks += popcount(unsure);
    if (packet->exact_checks >= EXACT_LOT) {
        if (over_budget(batch)) packet->active = 0;
        else atomic_add(&batch->status->exact_checks, packet->exact_checks);
        packet->exact_checks = 0;
    }
    return (possible & ~unsure) | exact_neighbours(batch, packet->first + lane, leaf, unsure);
}

INLINE lanes own_lanes(const DeviceBatch *batch, const Packet *packet, int axis) {
    return PACKET == 1 ? (lanes)(packet->low[axis]) : LOAD_LANES(coord_row(batch, packet->first, axis));
}

// The active lanes that may have a neighbour in a node.
INLINE uint lanes_near(const DeviceBatch *batch, const Packet *packet, uint node) {
    FILTER_CONTRACTION
    lanes sum = 0;
    FOR_EACH_AXIS(axis) {
        lanes at = own_lanes(batch, packet, axis);
        lanes gap = GAP(at, at, *box_low(batch, node, axis), *box_high(batch, node, axis));
        sum += gap * gap;
    }
    return LANE_MASK(sum <= packet->reach.all) & packet->active;
}

// Those of FANOUT siblings whose boxes are within reach of the packet's box.
INLINE uint siblings_near(const DeviceBatch *batch, const Packet *packet, const Walk *walk, uint candidates) {
    FILTER_CONTRACTION
    uint first_node = node_at(batch, walk->level, walk->rank & -FANOUT);
    uint near = 0;
    FOR_EACH_STRIP(offset) {
        uint wanted = (candidates >> offset) & FULL_STRIP;
        if (walk->labels) wanted &= mask_of_ints(*(global const int_strip *)(walk->labels + first_node + offset) != walk->skipped);
        if (!wanted) continue;
        strip sum = 0;
        FOR_EACH_AXIS(axis) {
            strip low = load_strip(box_low(batch, first_node, axis) + offset);
            strip high = load_strip(box_high(batch, first_node, axis) + offset);
            strip gap = GAP(low, high, packet->low[axis], packet->high[axis]);
            sum += gap * gap;
        }
        near |= (STRIP_MASK(sum <= packet->box_reach) & wanted) << offset;
    }
    return near;
}

// `leftwards` meets only the leaves before the packet's own, so that two packets meet once.
INLINE void start_walk(Walk *walk, uint first_height, uint end_height, bool leftwards) {
    walk->level = first_height;
    walk->rank = 0;
    walk->next_height = first_height;
    walk->end_height = end_height;
    walk->leftwards = leftwards;
    walk->labels = 0;
    walk->unvisited = 0;
    walk->above = 0;
    walk->far_above = 0;
}

// Exchanges the mask that is put by for the current level, which is above the leaves.
INLINE uint swap_unvisited(Walk *walk, uint mask) {
    bool far = walk->level > 4;
    uint shift = (walk->level - 1) % 4 * FANOUT;
    uint held = ((far ? walk->far_above : walk->above) >> shift) & FULL_LEAF;
    ulong change = (ulong)(held ^ mask) << shift;
    walk->above ^= far ? 0 : change;
    walk->far_above ^= far ? (uint)change : 0;
    return held;
}

INLINE bool next_node(const DeviceBatch *batch, const Packet *packet, Walk *walk) {
    if (!packet->active) return false;
    while (!walk->unvisited) {
        if (walk->level + 1 < walk->next_height) {
            walk->level++;
            walk->rank /= FANOUT;
            walk->unvisited = swap_unvisited(walk, 0);
            continue;
        }
        if (walk->next_height == walk->end_height) return false;
        walk->level = walk->next_height++;
        walk->rank = packet->first >> (FANOUT_BITS * (walk->level + 1));
        uint own = 1u << (walk->rank % FANOUT);
        walk->unvisited = siblings_near(batch, packet, walk, walk->leftwards ? own - 1 : ~own);
    }
    walk->rank = (walk->rank & -FANOUT) + take_bit(&walk->unvisited);
    walk->node = node_at(batch, walk->level, walk->rank);
    return true;
}

INLINE void descend(const DeviceBatch *batch, const Packet *packet, Walk *walk) {
    swap_unvisited(walk, walk->unvisited);
    walk->level--;
    walk->rank *= FANOUT;
    walk->unvisited = siblings_near(batch, packet, walk, FULL_LEAF);
}
