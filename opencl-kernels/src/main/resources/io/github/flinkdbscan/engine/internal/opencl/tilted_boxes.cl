// Phase 6, for sets that face each other: fits each node with a second box, whose sides follow its core points. A road or
// a sheet that is parallel to no axis fills little of its upright box, and nearly all of its tilted one.
// docs/engine.md proves the margin.
// Launch: one work-item for each node, one launch for each level.

#define SCATTER_SAMPLES 32
#if WIDE_FILTER
#define TILT_MARGIN 0x1p-44
#define TILT_LARGEST 1e150
#else
#define TILT_MARGIN 0x1p-16f
#define TILT_LARGEST 1e18f
#endif
#define FOR_SIDES(side) ROLLED for (int side = 0; side < POSITION_AXES; side++)

typedef coord Vector[POSITION_AXES];

// For each core point x, normal . (x - the low corner of the upright box) is from `low` to `high`.
typedef struct {
    Vector normal;
    coord low;
    coord high;
} Slab;

// Its normals are just under 1 long and at right angles, or all 0.
typedef struct {
    Slab slabs[POSITION_AXES];
} TiltedBox;

// By node. They take the place of the second column after `parents`.
INLINE global TiltedBox *tilted_boxes(const DeviceBatch *batch, global int *parents) {
    return (global TiltedBox *)column(batch, parents, 2);
}

INLINE coord dot_product(const Vector a, const Vector b) {
    coord sum = 0;
    FOR_POSITION_AXES(axis) sum += a[axis] * b[axis];
    return sum;
}

// The scatter of some of a node's points about their mean, in units of `size`.
INLINE void measure_scatter(const DeviceBatch *batch, uint first, uint end, coord size, Vector scatter[POSITION_AXES]) {
    Vector sums = {0};
    coord taken = 0;
    coord unit = 1 / size;
    ROLLED for (uint position = first; position < end; position += (end - first) / SCATTER_SAMPLES + 1) {
        if (!(batch->cores[position / FANOUT] >> position % FANOUT & 1)) continue;
        Vector at;
        FOR_POSITION_AXES(axis) at[axis] = (*coord_row(batch, position, axis) - *coord_row(batch, first, axis)) * unit;
        FOR_POSITION_AXES(row) {
            sums[row] += at[row];
            FOR_POSITION_AXES(axis) scatter[row][axis] += at[row] * at[axis];
        }
        taken++;
    }
    FOR_POSITION_AXES(row) FOR_POSITION_AXES(axis) scatter[row][axis] -= sums[row] * (sums[axis] / GREATER(taken, 1));
}

// Takes out the direction of the widest scatter, again and again, and lists them from the thinnest. Any directions give
// a true box, so poor ones only cost time.
INLINE void find_directions(Vector scatter[POSITION_AXES], Vector normals[POSITION_AXES]) {
    Vector directions[POSITION_AXES];
    FOR_POSITION_AXES(row) FOR_POSITION_AXES(axis) directions[row][axis] = row == axis;
    for (uint left = (1u << POSITION_AXES) - 1; left;) {
        int widest = last_bit(left);
        FOR_POSITION_AXES(axis) widest = (left >> axis & 1) && scatter[axis][axis] > scatter[widest][widest] ? axis : widest;
        left ^= 1u << widest;
        FOR_POSITION_AXES(axis) normals[popcount(left)][axis] = directions[widest][axis];
        for (uint rest = left; rest;) {
            uint row = take_bit(&rest);
            coord share = fabs(scatter[row][widest]) < 2 * scatter[widest][widest] ? scatter[row][widest] / scatter[widest][widest] : 0;
            FOR_POSITION_AXES(axis) {
                scatter[row][axis] -= share * scatter[widest][axis];
                directions[row][axis] -= share * directions[widest][axis];
            }
        }
    }
}

// Sets them at right angles. Then shortens them by what rounding left, so that together they stretch no vector.
INLINE void make_orthonormal(Vector normals[POSITION_AXES]) {
    FOR_SIDES(side) {
        for (int earlier = 0; earlier < side; earlier++) {
            coord share = dot_product(normals[side], normals[earlier]);
            FOR_POSITION_AXES(axis) normals[side][axis] -= share * normals[earlier][axis];
        }
        coord unit = 1 / sqrt(dot_product(normals[side], normals[side]));
        FOR_POSITION_AXES(axis) normals[side][axis] *= unit;
    }
    coord stretch = 0;
    bool sound = true;
    FOR_SIDES(side) {
        coord overlap = 0;
        FOR_POSITION_AXES(other) overlap += fabs(dot_product(normals[side], normals[other]));
        stretch = GREATER(stretch, overlap);
        sound &= overlap > 0.5f && overlap < 2;
    }
    coord factor = (1 - TILT_MARGIN) / sqrt(stretch);
    FOR_POSITION_AXES(side) FOR_POSITION_AXES(axis) normals[side][axis] = sound ? normals[side][axis] * factor : 0;
}

INLINE void cover_points(const DeviceBatch *batch, uint node, uint leaf, Slab *slab) {
    coord16 height = 0;
    FOR_POSITION_AXES(axis) {
        height += slab->normal[axis] * (load16(coord_row(batch, leaf * FANOUT, axis)) - *box_low(batch, node, axis));
    }
    slab->low = LESSER(slab->low, least16(height, batch->cores[leaf]));
    slab->high = GREATER(slab->high, greatest16(height, batch->cores[leaf]));
}

// The normal is a sum of multiples of the child's, which its slabs bound, and a remainder, which its upright box bounds.
INLINE void cover_child(const DeviceBatch *batch, uint node, uint child, global const TiltedBox *inner, Slab *slab) {
    Vector remainder;
    FOR_POSITION_AXES(axis) remainder[axis] = slab->normal[axis];
    coord low = 0, high = 0;
    FOR_POSITION_AXES(side) {
        Slab other = inner->slabs[side];
        coord share = dot_product(slab->normal, other.normal);
        low += LESSER(share * other.low, share * other.high);
        high += GREATER(share * other.low, share * other.high);
        FOR_POSITION_AXES(axis) remainder[axis] -= share * other.normal[axis];
    }
    FOR_POSITION_AXES(axis) {
        coord corner = slab->normal[axis] * (*box_low(batch, child, axis) - *box_low(batch, node, axis));
        coord across = remainder[axis] * (*box_high(batch, child, axis) - *box_low(batch, child, axis));
        low += corner + LESSER(across, 0);
        high += corner + GREATER(across, 0);
    }
    slab->low = LESSER(slab->low, low);
    slab->high = GREATER(slab->high, high);
}

INLINE bool is_empty(const DeviceBatch *batch, uint node) { return *box_low(batch, node, 0) > *box_high(batch, node, 0); }

// The sum of the sides of its upright box.
INLINE coord size_of(const DeviceBatch *batch, uint node) {
    coord size = 0;
    FOR_POSITION_AXES(axis) size += *box_high(batch, node, axis) - *box_low(batch, node, axis);
    return size;
}

kernel void fit_tilted_boxes(ITEM_PARAMETERS, uint level, global int *parents) {
    BEGIN_ITEM(rank);
    global TiltedBox *tilted = tilted_boxes(batch, parents);
    uint node = node_at(batch, level, rank);
    uint children = level ? node_at(batch, level - 1, rank * FANOUT) : node;
    uint children_end = children + (level ? FANOUT : 1);
    if (is_empty(batch, node)) return;
    coord size = size_of(batch, node);
    bool measurable = size > 0 && size < TILT_LARGEST;
    Vector normals[POSITION_AXES] = {{0}};
    if (measurable) {
        ulong first = (ulong)rank << (FANOUT_BITS * (level + 1));
        Vector scatter[POSITION_AXES] = {{0}};
        measure_scatter(batch, first, min(first + (1ul << (FANOUT_BITS * (level + 1))), (ulong)frame->count), size, scatter);
        find_directions(scatter, normals);
        make_orthonormal(normals);
    }
    FOR_SIDES(side) {
        Slab slab = {{0}, measurable ? INFINITY : 0, measurable ? -INFINITY : 0};
        FOR_POSITION_AXES(axis) slab.normal[axis] = normals[side][axis];
        ROLLED for (uint child = children; measurable && child < children_end; child++) {
            if (is_empty(batch, child)) continue;
            if (level <= 1) cover_points(batch, node, child, &slab);
            else cover_child(batch, node, child, tilted + child, &slab);
        }
        slab.low -= measurable ? size * TILT_MARGIN : 0;
        slab.high += measurable ? size * TILT_MARGIN : 0;
        tilted[node].slabs[side] = slab;
    }
}

// Those of the lanes that may have a neighbour in a node's tilted box. The thinnest side comes first, and settles most.
INLINE uint lanes_near_tilted(const DeviceBatch *batch, const Packet *packet, uint node, global int *parents) {
    global const Slab *slabs = tilted_boxes(batch, parents)[node].slabs;
    uint near = packet->active;
    lanes sum = 0;
    ROLLED for (int side = 0; near && side < POSITION_AXES; side++) {
        lanes height = 0;
        FOR_POSITION_AXES(axis) height += slabs[side].normal[axis] * (own_lanes(batch, packet, axis) - *box_low(batch, node, axis));
        lanes gap = GAP(height, height, slabs[side].low, slabs[side].high);
        sum += gap * gap;
        near &= ~LANE_MASK(sum > packet->reach.all);
    }
    return near;
}
