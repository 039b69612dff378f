// Shared: a packet's walk through the tree.
//
// The walk climbs from the packet's own leaf and at each height searches the siblings of its ancestor, so it meets
// near points first. Its whole state is one mask of unvisited nodes for each level.

// See bookmarks.cl. A CPU has no watchdog, and no lanes that wait for a long walk.
#define PAUSES (PACKET == 1)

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
    uint steps;       // the nodes met in this launch
    uint most_steps;  // past these, the walk has paused before the current node
    uint resumed_at;  // a leaf, or all ones
} Walk;

// On its way down to the leaf at which it was resumed, a walk leaves out the siblings that it has visited.
INLINE uint not_visited_before(const Walk *walk) {
    uint rank = walk->resumed_at >> (FANOUT_BITS * walk->level);
    return PAUSES && rank / FANOUT == walk->rank / FANOUT ? (2u << rank % FANOUT) - 1 : FULL_LEAF;
}

// Those of FANOUT siblings whose boxes are within reach of the packet's box.
INLINE uint siblings_near(const DeviceBatch *batch, const Packet *packet, const Walk *walk, uint candidates) {
    FILTER_CONTRACTION
    uint first_node = node_at(batch, walk->level, walk->rank & -FANOUT);
    uint near = 0;
    candidates &= not_visited_before(walk);
    FOR_EACH_STRIP(offset) {
        uint wanted = (candidates >> offset) & FULL_STRIP;
        if (walk->labels) wanted &= mask_of_ints(*(global const int_strip *)(walk->labels + first_node + offset) != walk->skipped);
        if (!wanted) continue;
        strip sum = 0;
        FOR_POSITION_AXES(axis) {
            strip low = load_strip(box_low(batch, first_node, axis) + offset);
            strip high = load_strip(box_high(batch, first_node, axis) + offset);
            strip gap = GAP(low, high, packet->low[axis], packet->high[axis]);
            sum += gap * gap;
        }
        wanted &= STRIP_MASK(sum <= packet->box_reach);
        if (CONDITIONS && !wanted) continue;
        FOR_CONDITION_AXES(axis) {
            strip low = load_strip(box_low(batch, first_node, axis) + offset);
            strip high = load_strip(box_high(batch, first_node, axis) + offset);
            strip gap = LEAST_GAP(axis, low, high, packet->low[axis], packet->high[axis]);
            wanted &= STRIP_MASK(gap <= REACH_GAP(batch, packet, axis));
        }
        near |= wanted << offset;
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
        if (walk->resumed_at >> (FANOUT_BITS * walk->level) == walk->rank) walk->resumed_at = UINT_MAX;
        uint own = 1u << (walk->rank % FANOUT);
        walk->unvisited = siblings_near(batch, packet, walk, walk->leftwards ? own - 1 : ~own);
    }
    walk->rank = (walk->rank & -FANOUT) + take_bit(&walk->unvisited);
    walk->node = node_at(batch, walk->level, walk->rank);
    return ++walk->steps <= walk->most_steps || !PAUSES;
}

INLINE void descend(const DeviceBatch *batch, const Packet *packet, Walk *walk) {
    swap_unvisited(walk, walk->unvisited);
    walk->level--;
    walk->rank *= FANOUT;
    walk->unvisited = siblings_near(batch, packet, walk, FULL_LEAF);
}
