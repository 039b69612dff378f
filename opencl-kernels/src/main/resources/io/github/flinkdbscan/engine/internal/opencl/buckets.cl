// Phase 1: deals the points into the buckets of a BucketPlan. The order steers speed alone, so it need not be stable
// or repeatable.
// Launch: work-groups; one for each block of the input, one in all, and again one for each block.

// A point goes right if its value on the axis, and then its index, is no less.
typedef struct {
    coord value;
    uint axis;
    uint index;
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

// Finds each point's bucket, and reserves room in every bucket for this block. A packet descends in step, which hides
// the latency of each look-up.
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
        uint nodes[PACKET];
        for (uint lane = 0; lane < PACKET; lane++) nodes[lane] = 1;
        for (uint level = 0; level < depth; level++) {
            _Pragma("unroll") for (uint lane = 0; lane < PACKET; lane++) {
                global const Split *split = splits + nodes[lane];
                coord value = at[split->axis][lane];
                uint right = value > split->value;
                if (__builtin_expect(value == split->value, 0)) right = first + lane >= split->index;
                nodes[lane] = 2 * nodes[lane] + right;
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
