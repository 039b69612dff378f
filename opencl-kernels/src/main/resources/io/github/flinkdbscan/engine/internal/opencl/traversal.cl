// Shared: a packet's walk through the tree.
//
// The walk climbs from the packet's own leaf and at each *height* searches the siblings of its ancestor, so it meets
// near points first. Its whole state is one mask of unvisited nodes for each level. A kernel walks like this:
//
//     while (advance(batch, &packet, &walk)) {
//         if (!take_node(batch, &walk)) continue;
//         ... look at walk.node, and descend(&walk) if its children are wanted ...
//     }
//
// Each round of that loop tests at most one row of siblings, in one place. So the lanes of a GPU that climb and those that descend
// do that work together.

// See bookmarks.cl. A CPU has no watchdog, and no lanes that wait for a long walk.
#define PAUSES (PACKET == 1)

typedef struct {
    uint level;
    uint rank;  // of the current node, within its level
    uint node;
    uint height;
    uint heights;  // a mask of those that are still to come
    bool leftwards;
    global const int *labels;  // if set, nodes with the label `skipped` are passed over
    int skipped;
    uint untested;  // the siblings whose boxes the next `advance` tests
    // The unvisited siblings of the current node, and in 16 bits each those of its ancestors. An array would be
    // indexed at run time, which a GPU can do only in memory.
    uint unvisited;
    ulong above;
    uint far_above;
    uint steps;       // the nodes met in this launch
    uint most_steps;  // past these, the walk has paused before the current node
    uint resumed_at;  // a leaf, or all ones
} Walk;

INLINE bool has_paused(const Walk *walk) { return PAUSES && walk->steps > walk->most_steps; }

// On its way down to the leaf at which it was resumed, a walk leaves out the siblings that it has visited.
INLINE uint not_visited_before(const Walk *walk) {
    uint rank = walk->resumed_at >> (FANOUT_BITS * walk->level);
    return PAUSES && rank / FANOUT == walk->rank / FANOUT ? (2u << rank % FANOUT) - 1 : FULL_LEAF;
}

// Those of the untested siblings whose boxes are within reach of the packet's box.
INLINE uint siblings_near(const DeviceBatch *batch, const Packet *packet, const Walk *walk) {
    FILTER_CONTRACTION
    uint first_node = node_at(batch, walk->level, walk->rank & -FANOUT);
    uint wanted = walk->untested & not_visited_before(walk);
    if (walk->labels) {
        FOR_EACH_STRIP(offset) {
            wanted &= ~(mask_of_ints(*(global const int_strip *)(walk->labels + first_node + offset) == walk->skipped) << offset);
        }
        if (!wanted) return 0;
    }
    uint near = 0;
    FOR_EACH_STRIP(offset) {
        strip sum = 0;
        FOR_POSITION_AXES(axis) {
            strip low = load_strip(box_low(batch, first_node, axis) + offset);
            strip high = load_strip(box_high(batch, first_node, axis) + offset);
            strip gap = GAP(low, high, packet->low[axis], packet->high[axis]);
            sum += gap * gap;
        }
        uint found = STRIP_MASK(sum <= packet->box_reach);
        if (CONDITIONS && !(found & wanted >> offset)) continue;
        FOR_CONDITION_AXES(axis) {
            strip low = load_strip(box_low(batch, first_node, axis) + offset);
            strip high = load_strip(box_high(batch, first_node, axis) + offset);
            strip gap = LEAST_GAP(axis, low, high, packet->low[axis], packet->high[axis]);
            found &= STRIP_MASK(gap <= REACH_GAP(batch, packet, axis));
        }
        near |= found << offset;
    }
    return near & wanted;
}

// `heights` is a mask. `leftwards` meets only the leaves before the packet's own, so that two packets meet once.
INLINE void start_walk(const DeviceBatch *batch, Walk *walk, uint heights, bool leftwards) {
    walk->level = walk->height = walk->rank = 0;
    walk->heights = heights & ((1u << batch->frame->levels) - 1);
    walk->leftwards = leftwards;
    walk->labels = 0;
    walk->untested = walk->unvisited = 0;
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

// Climbs to where there are siblings left, and tests them if they are new. Returns false if the walk has ended or paused.
INLINE bool advance(const DeviceBatch *batch, const Packet *packet, Walk *walk) {
    if (!packet->active || has_paused(walk)) return false;
    while (!(walk->unvisited | walk->untested) && walk->level < walk->height) {
        walk->level++;
        walk->rank /= FANOUT;
        walk->unvisited = swap_unvisited(walk, 0);
    }
    if (!(walk->unvisited | walk->untested)) {
        if (!walk->heights) return false;
        walk->level = walk->height = last_bit(walk->heights & -walk->heights);
        walk->heights &= walk->heights - 1;
        walk->rank = packet->first >> (FANOUT_BITS * (walk->level + 1));
        if (walk->resumed_at >> (FANOUT_BITS * walk->level) == walk->rank) walk->resumed_at = UINT_MAX;
        uint own = 1u << (walk->rank % FANOUT);
        walk->untested = walk->leftwards ? own - 1 : ~own;
    }
    if (walk->untested) walk->unvisited = siblings_near(batch, packet, walk);
    walk->untested = 0;
    return true;
}

// Makes the next unvisited sibling the current node. Returns false if there is none, or if the walk pauses before it.
INLINE bool take_node(const DeviceBatch *batch, Walk *walk) {
    if (!walk->unvisited) return false;
    walk->rank = (walk->rank & -FANOUT) + take_bit(&walk->unvisited);
    walk->node = node_at(batch, walk->level, walk->rank);
    walk->steps++;
    return !has_paused(walk);
}

// The lanes that may have a neighbour in the current node. A single point has passed that test already, as its packet's box.
INLINE uint lanes_in_reach(const DeviceBatch *batch, const Packet *packet, const Walk *walk) {
    return PACKET == 1 ? 1 : lanes_near(batch, packet, walk->node);
}

INLINE void descend(Walk *walk) {
    swap_unvisited(walk, walk->unvisited);
    walk->level--;
    walk->rank *= FANOUT;
    walk->unvisited = 0;
    walk->untested = FULL_LEAF;
}
