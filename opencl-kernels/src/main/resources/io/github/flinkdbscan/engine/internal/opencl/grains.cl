// Phase 6, for sets that face each other: says which of two leaves walks to the other.
//
// A walk is sure of its own points, and knows the others only by their boxes. So the leaf of coarser *grain* does the
// walking, and of two that are alike the later. Copies of one point then never walk round a ring that encloses them.
// Launch: one work-item for each node, one launch for each level, whenever the nodes have been labelled.

// A leaf's grain is the size of its box, as a power of two.
typedef struct {
    int finest;        // of the node's leaves
    int label;         // of that leaf
    int finest_apart;  // of the leaves that are not known to be of that set
} Grains;

// By node. They follow the tilted boxes.
INLINE global Grains *grains_in(const DeviceBatch *batch, global int *parents) {
    return (global Grains *)(tilted_boxes(batch, parents) + node_at(batch, batch->frame->levels, 0));
}

// The finest grain among the leaves that a walk of this set has any reason to visit.
INLINE int grain_for(Grains node, int label) { return label >= 0 && label == node.label ? node.finest_apart : node.finest; }

kernel void find_grains(ITEM_PARAMETERS, uint level, global const int *node_labels, global int *parents) {
    BEGIN_ITEM(rank);
    global Grains *grains = grains_in(batch, parents);
    uint node = node_at(batch, level, rank);
    Grains found = {INT_MAX, NONE, INT_MAX};
    if (level == 0 && !is_empty(batch, node)) {
        found.finest = ilogb(size_of(batch, node));
        found.label = node_labels[node];
    } else if (!is_empty(batch, node)) {
        global const Grains *children = grains + node_at(batch, level - 1, rank * FANOUT);
        for (uint child = 0; child < FANOUT; child++) found = children[child].finest < found.finest ? children[child] : found;
        found.finest_apart = INT_MAX;
        for (uint child = 0; child < FANOUT; child++) found.finest_apart = min(found.finest_apart, grain_for(children[child], found.label));
    }
    grains[node] = found;
}

INLINE bool is_to_visit(const Walk *walk, uint leaf, global const Grains *grains) {
    int other = grain_for(grains[walk->node], walk->skipped);
    bool earlier = walk->rank << (FANOUT_BITS * walk->level) < leaf;
    return earlier ? other <= grains[leaf].finest : other < grains[leaf].finest;
}
