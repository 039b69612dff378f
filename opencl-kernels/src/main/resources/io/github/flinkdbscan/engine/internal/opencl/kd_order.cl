// Phase 2: puts each bucket in k-d order, cut where the tree's nodes meet, so that every node gets a compact box.
//
// A *segment* is an aligned run of 2^shift positions, as far as it lies in the bucket. A round sorts each segment into
// bins along its longest side, and the next round takes its parts as segments. Meanwhile `indexes` holds each position's
// slot in `staged`.
// Launch: one work-group for each bucket.

// On a plane, two cuts in four make a square node of squares. With more axes, halving keeps the small boxes
// closer to cubes.
#define CUT_BITS(shift) (DIMENSIONS <= 3 || (shift) > 8 ? 2 : 1)
#define MOST_BINS 128
#define RUN 16  // of bins, which one work-item sums
#define SEGMENTS_AT_ONCE 28
#define SAMPLES 16
#define SETTLED 0xFFFF  // as the first key of each leaf: the segment is dense

// To be sure that a segment is dense takes a scan by one work-item. A work-group of many sorts it in less time.
#define SETTLES (GROUP == 1)

typedef struct {
    coord low;
    coord bins_per_unit;
    int axis;    // NONE leaves the segment as it is
    int anchor;  // a slot in `staged`, or NONE. Points beyond eps of it are strays, and go last
} Ruler;

INLINE bool is_stray(const DeviceBatch *batch, global const Staged *staged, int anchor, uint slot) {
    if (anchor == NONE) return false;
    coord sum = 0;
    FOR_POSITION_AXES(axis) sum += (staged[slot].at[axis] - staged[anchor].at[axis]) * (staged[slot].at[axis] - staged[anchor].at[axis]);
    return sum > SURE(BOUND(batch->frame->rule), 0);
}

// A few points of the set that faces a dense one would spoil most of its boxes, if they were sorted in among it.
INLINE int find_anchor(const DeviceBatch *batch, global const Staged *staged, uint from, uint to, uint step) {
    int anchor = batch->indexes[from];
    uint strays = 0;
    for (uint position = from; position < to; position += step) strays += is_stray(batch, staged, anchor, batch->indexes[position]);
    return 4 * strays * step <= to - from ? anchor : NONE;
}

// Fits a ruler to every step-th point. Points that are well within eps of each other will be a dense box in any order,
// and need small boxes only where they face another set.
INLINE Ruler fit_ruler(const DeviceBatch *batch, global const Staged *staged, uint from, uint to, uint step, uint bins,
                       bool sorts_dense, int anchor) {
    coord low[DIMENSIONS], high[DIMENSIONS];
    FOR_EACH_AXIS(axis) low[axis] = high[axis] = staged[anchor == NONE ? batch->indexes[to - 1] : anchor].at[axis];
    WITHOUT_GATHERS for (uint position = from; position < to; position += step) {
        if (is_stray(batch, staged, anchor, batch->indexes[position])) continue;
        global const Staged *point = staged + batch->indexes[position];
        FOR_EACH_AXIS(axis) {
            low[axis] = LESSER(low[axis], point->at[axis]);
            high[axis] = GREATER(high[axis], point->at[axis]);
        }
    }
    Ruler ruler = {0, 0, NONE, anchor};
    coord longest = 0, diagonal = 0;
    bool dense = SETTLES && !sorts_dense;
    FOR_EACH_AXIS(axis) {
        coord side = high[axis] - low[axis];
        coord length = side;
        if (axis < POSITION_AXES) {
            diagonal += side * side;
        } else {
            dense &= side <= condition_of(batch, axis)->filter_limit;
            length *= condition_of(batch, axis)->stretch;
        }
        if (length > longest) {
            longest = KEYED && axis == 0 ? INFINITY : length;  // batches that share a call are parted first
            ruler.low = low[axis];
            ruler.bins_per_unit = side;
            ruler.axis = axis;
        }
    }
    // A sample misses the ends, so an eighth of the bins is left beyond each.
    ruler.low -= ruler.bins_per_unit / 6;
    ruler.bins_per_unit = bins * 0.75f / ruler.bins_per_unit;
    Rule rule = rule_at(batch, low[0]);
    if (dense && diagonal <= SURE(BOUND(rule), 0) * (step > 1 ? 0.8f : 1) && to - from >= rule.min_points) ruler.axis = NONE;
    return ruler;
}

INLINE int_lanes bins_of(lanes values, Ruler ruler, uint bins) {
    // In this order NaN, from an infinite ruler, becomes 0.
    return TO_INT_LANES(LESSER(GREATER((values - ruler.low) * ruler.bins_per_unit, (lanes)(0)), (lanes)(bins - 1)));
}

// A position's first coordinate is not written until the end, and holds its slot while the slots move.
typedef uint __attribute__((may_alias)) Cell;
INLINE global Cell *spare_cell(const DeviceBatch *batch, uint position) { return (global Cell *)coord_row(batch, position, 0); }

// The positions of a packet that lie in from .. to.
#if PACKET == 1
// Oclgrind computes wrong addresses from a plain `first`.
#define FOR_POSITIONS(position, first, from, to) _Pragma("unroll") for (uint position = max(first, from), once = 1; once; once = 0)
#else
#define FOR_POSITIONS(position, first, from, to) \
    WITHOUT_GATHERS for (uint position = max(first, from); position < min(first + PACKET, to); position++)
#endif

// Turns the sizes of the bins into their first positions: within each run, and then from the totals of the runs before it.
INLINE void place_bins(local const Ruler *rulers, uint segments, uint bins, uint from, uint shift, local uint *next,
                       local uint *totals) {
    uint runs = bins / RUN;
    FOR_GROUP(run, 0, segments * runs, 1) {
        if (rulers[run >> last_bit(runs)].axis == NONE) continue;
        uint total = 0;
        _Pragma("unroll") for (uint bin = 0; bin < RUN; bin++) {
            uint size = next[run * RUN + bin];
            next[run * RUN + bin] = total;
            total += size;
        }
        totals[run] = total;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(run, 0, segments * runs, 1) {
        uint segment = run >> last_bit(runs);
        if (rulers[segment].axis == NONE) continue;
        uint start = max(from, ((from >> shift) + segment) << shift);
        WITHOUT_GATHERS for (uint earlier = segment * runs; earlier < run; earlier++) start += totals[earlier];
        vstore16(vload16(run, next) + start, run, next);
    }
    barrier(CLK_LOCAL_MEM_FENCE);
}

INLINE void sort_segments(const DeviceBatch *batch, global const Staged *staged, global ushort *keys, uint from, uint to,
                          uint shift, bool sorts_dense, local Ruler *rulers, local uint *next, local uint *totals,
                          local uint *moved) {
    uint base = from >> shift;
    uint segments = ((to - 1) >> shift) - base + 1;
    uint bins = min(1u << shift, (uint)MOST_BINS);
    FOR_GROUP(segment, 0, segments, 1) {
        uint first = max(from, (base + segment) << shift);
        uint end = min(to, (base + segment + 1) << shift);
        rulers[segment].axis = NONE;
        if (SETTLES && keys[first] == SETTLED) continue;
        // An outlier would squeeze the rest into one bin, and a sample seldom holds it. But it spoils a dense box.
        uint step = (end - first) / SAMPLES + 1;
        int anchor = sorts_dense ? find_anchor(batch, staged, first, end, step) : NONE;
        Ruler ruler = fit_ruler(batch, staged, first, end, step, bins, sorts_dense, anchor);
        if (SETTLES && ruler.axis == NONE) ruler = fit_ruler(batch, staged, first, end, 1, bins, sorts_dense, NONE);
        rulers[segment] = ruler;
        if (ruler.axis != NONE) {
            atomic_or(moved, 1u << shift);
        } else if (SETTLES) {
            for (uint position = first; position < end; position = (position & -FANOUT) + FANOUT) keys[position] = SETTLED;
        }
    }
    FOR_GROUP(run, 0, segments * bins / RUN, 1) vstore16((uint16)(0), run, next);
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    FOR_GROUP(first, from & -PACKET, to, PACKET) {
        uint segment = (first >> shift) - base;
        Ruler ruler = rulers[segment];
        if (ruler.axis == NONE) continue;
        Lanes values = {0};
        FOR_POSITIONS(position, first, from, to) {
            uint slot = batch->indexes[position];
            *spare_cell(batch, position) = slot;
            values.lane[position - first] = is_stray(batch, staged, ruler.anchor, slot) ? INFINITY : staged[slot].at[ruler.axis];
        }
        IntLanes found = {(int)(segment * bins) + bins_of(values.all, ruler, bins)};
        FOR_POSITIONS(position, first, from, to) {
            keys[position] = found.lane[position - first];
            claim(&next[found.lane[position - first]]);
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    place_bins(rulers, segments, bins, from, shift, next, totals);
    FOR_GROUP(first, from & -PACKET, to, PACKET) {
        if (rulers[(first >> shift) - base].axis == NONE) continue;
        FOR_POSITIONS(position, first, from, to) batch->indexes[claim(&next[keys[position]])] = *spare_cell(batch, position);
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
}

GROUP_KERNEL void order_buckets(BATCH_PARAMETERS, uint sorts_dense, global const uint *bucket_starts,
                                global const uint *bucket_sizes, global const Staged *staged, global ushort *keys) {
    OPEN_BATCH;
    local Ruler rulers[SEGMENTS_AT_ONCE];
    local uint next[SEGMENTS_AT_ONCE * MOST_BINS];
    local uint totals[SEGMENTS_AT_ONCE * MOST_BINS / RUN];
    local uint moved;  // the shifts of the rounds that sorted something
    uint start = bucket_starts[get_group_id(0)];
    uint end = start + bucket_sizes[get_group_id(0)];
    if (get_local_id(0) == 0) moved = 0;
    FOR_GROUP(position, start, end, 1) indexes[position] = position;
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    // The first round takes the bucket whole, and cuts it into the segments that its size calls for.
    uint shift = 31;
    uint following = max(30 - (int)clz(end - start), FANOUT_BITS) & -2;
    while (shift > FANOUT_BITS) {
        uint span = shift < 27 ? (uint)SEGMENTS_AT_ONCE << shift : 1u << 31;
        for (uint from = start; from < end; from = (from >> shift << shift) + span) {
            sort_segments(batch, staged, keys, from, min(end, (from >> shift << shift) + span), shift, sorts_dense, rulers,
                          next, totals, &moved);
        }
        shift = (moved >> shift & 1) ? following : 0;
        following -= CUT_BITS(following);
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    FOR_GROUP(first, start & -PACKET, end, PACKET) {
        FOR_POSITIONS(position, first, start, end) {
            global const Staged *point = staged + indexes[position];
            FOR_EACH_AXIS(axis) *coord_row(batch, position, axis) = point->at[axis];
            indexes[position] = point->index;
        }
    }
    check_loops_ran(batch);
}
