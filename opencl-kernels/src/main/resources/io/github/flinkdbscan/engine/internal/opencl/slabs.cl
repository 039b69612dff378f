// Phase 6, for sets that face each other: fits each node above the leaves with a slab, the space between two parallel
// planes that holds its core points. A tilted sheet fills little of its box, and nearly all of its slab.
// docs/engine.md proves the margin.
// Launch: one work-item for each node, one launch for each level.

#define SLAB_SAMPLES 32
#if WIDE_FILTER
#define SLAB_MARGIN 0x1p-46
#define SLAB_LARGEST 1e150
#else
#define SLAB_MARGIN 0x1p-18f
#define SLAB_LARGEST 1e18f
#endif

// For each core point x, normal . (x - the low corner of the box) is from `low` to `high`. The normal is just under 1 long, or 0.
typedef struct {
    coord normal[POSITION_AXES];
    coord low;
    coord high;
} Slab;

INLINE uint slab_of(const DeviceBatch *batch, uint node) { return node - node_at(batch, 1, 0); }

// The scatter of some of a node's points about their mean, in units of `size`.
INLINE void measure_scatter(const DeviceBatch *batch, uint first, uint end, coord size, coord scatter[POSITION_AXES][POSITION_AXES]) {
    coord sums[POSITION_AXES] = {0};
    coord taken = 0;
    ROLLED for (uint position = first; position < end; position += (end - first) / SLAB_SAMPLES + 1) {
        if (!(batch->cores[position / FANOUT] >> position % FANOUT & 1)) continue;
        coord at[POSITION_AXES];
        FOR_POSITION_AXES(axis) at[axis] = (*coord_row(batch, position, axis) - *coord_row(batch, first, axis)) / size;
        FOR_POSITION_AXES(row) {
            sums[row] += at[row];
            FOR_POSITION_AXES(column) scatter[row][column] += at[row] * at[column];
        }
        taken++;
    }
    FOR_POSITION_AXES(row) FOR_POSITION_AXES(column) scatter[row][column] -= sums[row] * sums[column] / GREATER(taken, 1);
}

// Takes out the direction of the widest scatter, again and again, and keeps the one that is left. Any normal gives a true
// slab, so a poor one only costs time.
INLINE void find_normal(coord scatter[POSITION_AXES][POSITION_AXES], Slab *slab) {
    coord directions[POSITION_AXES][POSITION_AXES];
    FOR_POSITION_AXES(row) FOR_POSITION_AXES(column) directions[row][column] = row == column;
    uint left = (1u << POSITION_AXES) - 1;
    ROLLED for (int turn = 1; turn < POSITION_AXES; turn++) {
        int widest = last_bit(left);
        ROLLED for (int axis = 0; axis < POSITION_AXES; axis++) {
            if ((left >> axis & 1) && scatter[axis][axis] > scatter[widest][widest]) widest = axis;
        }
        left ^= 1u << widest;
        ROLLED for (int row = 0; row < POSITION_AXES; row++) {
            coord share = (left >> row & 1) && scatter[widest][widest] > 0 ? scatter[row][widest] / scatter[widest][widest] : 0;
            FOR_POSITION_AXES(column) {
                scatter[row][column] -= share * scatter[widest][column];
                directions[row][column] -= share * directions[widest][column];
            }
        }
    }
    coord squares = 0;
    FOR_POSITION_AXES(axis) squares += directions[last_bit(left)][axis] * directions[last_bit(left)][axis];
    FOR_POSITION_AXES(axis) {
        slab->normal[axis] = squares < SLAB_LARGEST ? directions[last_bit(left)][axis] * (1 - SLAB_MARGIN) / sqrt(squares) : 0;
    }
}

INLINE void cover_leaf(const DeviceBatch *batch, uint node, uint leaf, Slab *slab) {
    coord16 height = 0;
    FOR_POSITION_AXES(axis) {
        height += slab->normal[axis] * (load16(coord_row(batch, leaf * FANOUT, axis)) - *box_low(batch, node, axis));
    }
    slab->low = LESSER(slab->low, least16(height, batch->cores[leaf]));
    slab->high = GREATER(slab->high, greatest16(height, batch->cores[leaf]));
}

// The normal is a multiple of the child's, which the child's slab bounds, and a remainder, which its box bounds.
INLINE void cover_child(const DeviceBatch *batch, uint node, uint child, global const Slab *inner, Slab *slab) {
    coord share = 0;
    FOR_POSITION_AXES(axis) share += slab->normal[axis] * inner->normal[axis];
    coord low = LESSER(share * inner->low, share * inner->high);
    coord high = GREATER(share * inner->low, share * inner->high);
    FOR_POSITION_AXES(axis) {
        coord corner = slab->normal[axis] * (*box_low(batch, child, axis) - *box_low(batch, node, axis));
        coord across = (slab->normal[axis] - share * inner->normal[axis]) * (*box_high(batch, child, axis) - *box_low(batch, child, axis));
        low += corner + LESSER(across, 0);
        high += corner + GREATER(across, 0);
    }
    slab->low = LESSER(slab->low, low);
    slab->high = GREATER(slab->high, high);
}

INLINE bool is_empty(const DeviceBatch *batch, uint node) { return *box_low(batch, node, 0) > *box_high(batch, node, 0); }

// The sum of the sides of its box.
INLINE coord size_of(const DeviceBatch *batch, uint node) {
    coord size = 0;
    FOR_POSITION_AXES(axis) size += *box_high(batch, node, axis) - *box_low(batch, node, axis);
    return size;
}

// A leaf's *grain* is the size of its box, in steps of eight times. A node's is the finest of its leaves'.
kernel void fit_slabs(ITEM_PARAMETERS, uint level, global Slab *slabs, global int *grains) {
    BEGIN_ITEM(rank);
    uint node = node_at(batch, level, rank);
    uint children = node_at(batch, level - 1, rank * FANOUT);
    grains[node] = INT_MAX;
    if (is_empty(batch, node)) return;
    coord size = size_of(batch, node);
    bool measurable = size > 0 && size < SLAB_LARGEST;
    Slab slab = {{0}, measurable ? INFINITY : 0, measurable ? -INFINITY : 0};
    if (measurable) {
        ulong first = (ulong)rank << (FANOUT_BITS * (level + 1));
        coord scatter[POSITION_AXES][POSITION_AXES] = {{0}};
        measure_scatter(batch, first, min(first + (1ul << (FANOUT_BITS * (level + 1))), (ulong)frame->count), size, scatter);
        find_normal(scatter, &slab);
    }
    ROLLED for (uint child = children; child < children + FANOUT; child++) {
        if (level == 1) grains[child] = is_empty(batch, child) ? INT_MAX : ilogb(size_of(batch, child)) / 3;
        grains[node] = min(grains[node], grains[child]);
        if (!measurable || is_empty(batch, child)) continue;
        if (level == 1) cover_leaf(batch, node, child, &slab);
        else cover_child(batch, node, child, slabs + slab_of(batch, child), &slab);
    }
    slab.low -= measurable ? size * SLAB_MARGIN : 0;
    slab.high += measurable ? size * SLAB_MARGIN : 0;
    slabs[slab_of(batch, node)] = slab;
}

// The lanes that its slab shows to have no neighbour in a node.
INLINE uint lanes_beyond_slab(const DeviceBatch *batch, const Packet *packet, uint node, global const Slab *slabs) {
    global const Slab *slab = slabs + slab_of(batch, node);
    lanes height = 0;
    FOR_POSITION_AXES(axis) height += slab->normal[axis] * (own_lanes(batch, packet, axis) - *box_low(batch, node, axis));
    lanes gap = GAP(height, height, slab->low, slab->high);
    return LANE_MASK(gap * gap > packet->reach.all);
}
