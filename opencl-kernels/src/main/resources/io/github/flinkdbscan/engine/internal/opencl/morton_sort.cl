// Phase 1: sorts the points into the buckets of a BucketPlan, then each bucket along a Morton curve of its own.
// The order steers speed alone, so neither pass needs to be stable or repeatable.
// Launch: work-groups of GROUP; one for each block of the input, one in all, one for each block, one for each bucket.

#define GROUP_KERNEL kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))
#define FOR_GROUP(i, from, to, step) for (uint i = (from) + (uint)get_local_id(0) * (step); i < (to); i += GROUP * (step))
#define BINS (1 << KEY_BITS)

typedef struct {
    coord at[DIMENSIONS];
    uint index;
} Staged;

INLINE uint claim(local uint *counter) { return GROUP == 1 ? (*counter)++ : atomic_inc(counter); }

// Replaces each count by `base` plus the sum of those before it.
INLINE void scan(local uint *counts, uint length, uint base, local uint *totals) {
    uint lane = get_local_id(0);
    uint share = (length + GROUP - 1) / GROUP;
    uint from = min(lane * share, length);
    uint to = min(from + share, length);
    uint total = 0;
    if (GROUP > 1) for (uint i = from; i < to; i++) total += counts[i];
    totals[lane] = total;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint other = 0; other < lane; other++) base += totals[other];
    for (uint i = from; i < to; i++) {
        uint count = counts[i];
        counts[i] = base;
        base += count;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
}

// Finds each point's bucket, and reserves room in every bucket for this block. `splits` holds the axis and the
// index that breaks a tie. A packet descends in step, which hides the latency of each look-up.
GROUP_KERNEL void count_buckets(SCENE_PARAMETERS, uint depth, uint block_size, global const coord *split_values,
                                global const uint2 *splits, global ushort *keys, global uint *bucket_sizes,
                                global uint *block_offsets) {
    OPEN_SCENE;
    local uint counts[MAX_BUCKETS];
    uint buckets = 1u << depth;
    uint block = get_group_id(0);
    uint end = min((block + 1) * block_size, frame->count);
    FOR_GROUP(bucket, 0, buckets, 1) counts[bucket] = 0;
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(first, block * block_size, end, PACKET) {
        coord at[PACKET][DIMENSIONS];
        uint nodes[PACKET];
        WITHOUT_GATHERS for (uint lane = 0; lane < PACKET; lane++) {
            global const exact *place = places + (size_t)min(first + lane, end - 1) * DIMENSIONS;
            FOR_EACH_AXIS(axis) at[lane][axis] = to_coord(scene, place[axis], axis);
            nodes[lane] = 1;
        }
        for (uint level = 0; level < depth; level++) {
            WITHOUT_GATHERS for (uint lane = 0; lane < PACKET; lane++) {
                uint node = nodes[lane];
                coord value = at[lane][splits[node].x];
                uint right = value > split_values[node];
                if (value == split_values[node]) right = first + lane >= splits[node].y;
                nodes[lane] = 2 * node + right;
            }
        }
        for (uint lane = 0; lane < min((uint)PACKET, end - first); lane++) {
            keys[first + lane] = nodes[lane] - buckets;
            claim(&counts[nodes[lane] - buckets]);
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(bucket, 0, buckets, 1) block_offsets[block * buckets + bucket] = atomic_add(&bucket_sizes[bucket], counts[bucket]);
}

GROUP_KERNEL void place_buckets(uint buckets, global const uint *bucket_sizes, global uint *bucket_starts) {
    local uint counts[MAX_BUCKETS];
    local uint totals[GROUP];
    FOR_GROUP(bucket, 0, buckets, 1) counts[bucket] = bucket_sizes[bucket];
    barrier(CLK_LOCAL_MEM_FENCE);
    scan(counts, buckets, 0, totals);
    FOR_GROUP(bucket, 0, buckets, 1) bucket_starts[bucket] = counts[bucket];
}

GROUP_KERNEL void fill_buckets(SCENE_PARAMETERS, uint buckets, uint block_size, global const ushort *keys,
                               global const uint *bucket_starts, global const uint *block_offsets, global Staged *staged) {
    OPEN_SCENE;
    local uint next[MAX_BUCKETS];
    uint block = get_group_id(0);
    uint end = min((block + 1) * block_size, frame->count);
    FOR_GROUP(bucket, 0, buckets, 1) next[bucket] = bucket_starts[bucket] + block_offsets[block * buckets + bucket];
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(index, block * block_size, end, 1) {
        global Staged *slot = staged + claim(&next[keys[index]]);
        FOR_EACH_AXIS(axis) slot->at[axis] = to_coord(scene, places[(size_t)index * DIMENSIONS + axis], axis);
        slot->index = index;
    }
}

// `grids` holds the low edge and the cells per unit of each bucket's axes, and `key_masks` the key bits they fill.
GROUP_KERNEL void sort_buckets(SCENE_PARAMETERS, global const uint *bucket_starts, global const uint *bucket_sizes,
                               global const coord *grids, global const uint *key_masks, global const Staged *staged,
                               global ushort *keys) {
    OPEN_SCENE;
    local uint next[BINS];
    local uint totals[GROUP];
    uint bucket = get_group_id(0);
    uint start = bucket_starts[bucket];
    uint end = start + bucket_sizes[bucket];
    FOR_GROUP(bin, 0, BINS, 1) next[bin] = 0;
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(first, start, end, PACKET) {
        union { int_lanes all; int lane[PACKET]; } key;
        key.all = 0;
        for (int axis = 0; axis < DIMENSIONS; axis++) {
            uint grid = bucket * DIMENSIONS + axis;
            uint mask = key_masks[grid];
            if (!mask) continue;
            Lanes value;
            WITHOUT_GATHERS for (uint lane = 0; lane < PACKET; lane++) value.lane[lane] = staged[min(first + lane, end - 1)].at[axis];
            lanes scaled = (value.all - grids[2 * grid]) * grids[2 * grid + 1];
            int_lanes cell = TO_INT_LANES(LESSER(GREATER(scaled, (coord)0), (coord)((1 << popcount(mask)) - 1)));
            for (; mask; mask &= mask - 1, cell >>= 1) key.all |= -(cell & 1) & (int)(mask & -mask);
        }
        for (uint lane = 0; lane < min((uint)PACKET, end - first); lane++) {
            keys[first + lane] = key.lane[lane];
            claim(&next[key.lane[lane]]);
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    scan(next, BINS, start, totals);
    FOR_GROUP(slot, start, end, 1) {
        uint position = claim(&next[keys[slot]]);
        FOR_EACH_AXIS(axis) *coord_row(scene, position, axis) = staged[slot].at[axis];
        indexes[position] = staged[slot].index;
    }
}
