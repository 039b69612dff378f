// Phase 1: deals the points into the buckets of a BucketPlan. The order steers speed alone, so it need not be stable
// or repeatable.
// Launch: work-groups; one for each block of the input, one in all, and again one for each block.

// Points are ordered by their value on an axis, and then by their index, so that copies spread over the buckets.
#if WIDE_FILTER
typedef struct {
    coord value;
    uint index;
} SortKey;
INLINE SortKey sort_key(coord value, uint index) { return (SortKey){value, index}; }
INLINE uint is_no_less(SortKey a, SortKey b) { return a.value == b.value ? a.index >= b.index : a.value > b.value; }
#else
// One comparison of integers, with no branch. Flipping the other bits of a negative float makes the bits sort as floats do.
typedef long SortKey;
INLINE SortKey sort_key(coord value, uint index) { return upsample(as_int(value) ^ (as_int(value) >> 31 & INT_MAX), index); }
INLINE uint is_no_less(SortKey a, SortKey b) { return a >= b; }
#endif

// A point goes right if its key on the axis is no less.
typedef struct {
    SortKey key;
    uint axis;
} Split;

typedef struct {
    coord at[DIMENSIONS];
    uint index;
} Staged;

INLINE uint claim(local uint *counter) { return GROUP == 1 ? (*counter)++ : atomic_inc(counter); }

// Until the sort has filled it, `coords` holds the filter coordinates by index. The input is padded to whole packets.
INLINE void convert_packet(const DeviceBatch *batch, uint first, coord at[DIMENSIONS][PACKET]) {
    global const exact *points = batch->input + (size_t)first * INPUT_DIMENSIONS;
#if !GPS && DIMENSIONS > 3
    WITHOUT_GATHERS
#endif
    for (int lane = 0; lane < PACKET; lane++) {
        exact place[DIMENSIONS];
        find_place(points + lane * INPUT_DIMENSIONS, place);
        FOR_CONDITION_AXES(axis) place[axis] = value_of(points + lane * INPUT_DIMENSIONS, axis);
        FOR_EACH_AXIS(axis) at[axis][lane] = to_coord(batch, place[axis], axis);
    }
    FOR_EACH_AXIS(axis) {
        global coord *row = coord_row(batch, first, axis);
        for (int lane = 0; lane < PACKET; lane++) row[lane] = at[axis][lane];
    }
}

// So many points descend in step, which hides the latency of each look-up. More would not fit a CPU's registers.
#define ABREAST (PACKET == 1 ? 1 : 8)
#define FOR_ABREAST(i) _Pragma("unroll") for (uint i = 0; i < ABREAST; i++)

// Finds each point's bucket, and reserves room in every bucket for this block.
GROUP_KERNEL void count_buckets(BATCH_PARAMETERS, uint depth, uint block_size, global const Split *splits,
                                global ushort *keys, global uint *bucket_sizes, global uint *block_offsets) {
    OPEN_BATCH;
    local uint counts[MAX_BUCKETS];
    uint buckets = 1u << depth;
    uint block = get_group_id(0);
    uint end = min((block + 1) * block_size, frame->count);
    FOR_GROUP(bucket, 0, buckets, 1) counts[bucket] = 0;
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(first, block * block_size, end, PACKET) {
        coord at[DIMENSIONS][PACKET];
        convert_packet(batch, first, at);
        SortKey own[DIMENSIONS][PACKET];
        FOR_EACH_AXIS(axis) FOR_EACH_LANE(lane) own[axis][lane] = sort_key(at[axis][lane], first + lane);
        ROLLED for (uint lane = 0; lane < min((uint)PACKET, end - first); lane += ABREAST) {
            size_t nodes[ABREAST];
            FOR_ABREAST(i) nodes[i] = 1;
            ROLLED for (uint level = 0; level < depth; level++) {
                FOR_ABREAST(i) {
                    global const Split *split = splits + nodes[i];
                    nodes[i] = 2 * nodes[i] + is_no_less(own[split->axis][lane + i], split->key);
                }
            }
            FOR_ABREAST(i) {
                keys[first + lane + i] = nodes[i] - buckets;
                if (first + lane + i < end) claim(&counts[nodes[i] - buckets]);
            }
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(bucket, 0, buckets, 1) block_offsets[block * buckets + bucket] = atomic_add(&bucket_sizes[bucket], counts[bucket]);
}

// Each work-item sums a share of the sizes, and starts from the totals of those before it.
GROUP_KERNEL void place_buckets(BATCH_PARAMETERS, uint buckets, global const uint *bucket_sizes, global uint *bucket_starts) {
    local uint totals[GROUP];
    uint lane = get_local_id(0);
    uint share = (buckets + GROUP - 1) / GROUP;
    uint from = min(lane * share, buckets);
    uint to = min(from + share, buckets);
    uint total = 0;
    for (uint bucket = from; bucket < to; bucket++) total += bucket_sizes[bucket];
    totals[lane] = total;
    barrier(CLK_LOCAL_MEM_FENCE);
    uint start = 0;
    for (uint other = 0; other < lane; other++) start += totals[other];
    for (uint bucket = from; bucket < to; bucket++) {
        bucket_starts[bucket] = start;
        start += bucket_sizes[bucket];
    }
}

GROUP_KERNEL void fill_buckets(BATCH_PARAMETERS, uint buckets, uint block_size, global const ushort *keys,
                               global const uint *bucket_starts, global const uint *block_offsets, global Staged *staged) {
    OPEN_BATCH;
    local uint next[MAX_BUCKETS];
    uint block = get_group_id(0);
    uint end = min((block + 1) * block_size, frame->count);
    FOR_GROUP(bucket, 0, buckets, 1) next[bucket] = bucket_starts[bucket] + block_offsets[block * buckets + bucket];
    barrier(CLK_LOCAL_MEM_FENCE);
    FOR_GROUP(index, block * block_size, end, 1) {
        global Staged *slot = staged + claim(&next[keys[index]]);
        FOR_EACH_AXIS(axis) slot->at[axis] = *coord_row(batch, index, axis);
        slot->index = index;
    }
}
