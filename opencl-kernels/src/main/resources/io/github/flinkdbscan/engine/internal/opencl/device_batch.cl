// Shared: one batch as every phase sees it. DeviceBatch.java writes the frame and lists the buffers in the same order.
//
// An *index* is a point's place in the input; a *position* is its place in sorted order. Under KEYED several
// batches share a call, each with a rule of its own, and a first axis keeps them more than eps apart.

#define NONE (-1)

typedef struct {
    exact eps_squared;
    float radius;  // eps * scale
    uint min_points;
} Rule;

// One condition. A gap that the filter finds is off by at most `slack`, plus `relative` times the size of either value.
typedef struct {
    exact limit;
    coord filter_limit;
    coord slack;
    coord relative;
    coord stretch;  // what a side along this axis is multiplied by, to compare it with one of the position
} Condition;

typedef struct {
    exact origin[MAX_AXES];
    exact scale;  // a power of two that brings eps into 1 .. 2
    Rule rule;    // under KEYED, the greatest eps and min_points
    Condition conditions[MAX_CONDITIONS];
    uint count;
    uint weighted;
    uint exact_budget;
    uint levels;
    uint level_start[MAX_LEVELS + 1];  // of each level's nodes; level 0 is the leaves
} Frame;

typedef struct {
    int exact_checks;
    int clusters;
    int loops_cut_short;
    int long_walks;
    int paused_walks;
} Status;

typedef struct {
    constant Frame *frame;
    global Status *status;
    global const exact *input;  // by index, as given
    global const uint *weights; // by index
    global const Rule *rules;   // by batch, under KEYED
    global coord *coords;       // by leaf, axis and lane
    global uint *indexes;       // by position
    global coord *boxes;        // by group of FANOUT nodes, axis, side and lane
    global uint *cores;         // by leaf, a mask
} DeviceBatch;

#define BATCH_PARAMETERS                                                                                \
    constant Frame *frame, global Status *status, global const exact *input, global const uint *weights, \
        global const Rule *rules, global coord *coords, global uint *indexes, global coord *boxes, global uint *cores

// Opens a kernel that gives one work-item to each of the items from `launch_first` up to `launch_end`.
#define ITEM_PARAMETERS uint launch_first, uint launch_end, BATCH_PARAMETERS
#define BEGIN_ITEM(item)                               \
    uint item = launch_first + (uint)get_global_id(0); \
    if (item >= launch_end) return;                    \
    OPEN_BATCH
#define OPEN_BATCH                                                                                    \
    const DeviceBatch opened = {frame, status, input, weights, rules, coords, indexes, boxes, cores}; \
    const DeviceBatch *batch = &opened

// A kernel whose work-groups each share one task, and a loop that they share.
#define GROUP_KERNEL kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))
#define FOR_GROUP(i, from, to, step) for (uint i = (from) + (uint)get_local_id(0) * (step); i < (to); i += GROUP * (step))

// Mesa's software device abandons every loop once a work-item has made 65,535 turns, and reports nothing.
INLINE void check_loops_ran(const DeviceBatch *batch) {
#if CHECK_LOOPS
    volatile uint doubled = 1;
    for (uint turn = 0; turn <= batch->frame->levels; turn++) doubled += doubled;
    if (doubled != 2u << batch->frame->levels) atomic_or(&batch->status->loops_cut_short, 1);
#endif
}

// The only plain accesses that may meet another work-item's write. Each caller says why an old value is harmless.
INLINE int racy_load(volatile global int *racy_cell) { return *racy_cell; }
INLINE void racy_store(global int *racy_cell, int value) { *racy_cell = value; }

// A GPU may answer this from a compute unit's own cache, so the value can be as old as the launch. The union-find reads
// its parents so, since every walk in a giant cluster reads the same root.
INLINE int racy_load_cached(global const int *racy_cell) { return *racy_cell; }

// The rule of the points that have this first filter coordinate.
INLINE Rule rule_at(const DeviceBatch *batch, coord first) {
#if KEYED && WIDE_FILTER
    return batch->rules[(uint)(first * batch->frame->scale) / KEY_STEP];
#elif KEYED
    return batch->rules[(uint)first / KEY_STEP];
#else
    return batch->frame->rule;
#endif
}

INLINE global coord *coord_row(const DeviceBatch *batch, uint position, int axis) {
    return batch->coords + ((size_t)(position / FANOUT) * DIMENSIONS + axis) * FANOUT + position % FANOUT;
}

// Two more columns of ints follow `parents` in its buffer, which the walks and the numbering use in turn.
INLINE global int *column(const DeviceBatch *batch, global int *columns, uint number) {
    return columns + (size_t)number * ((batch->frame->count + FANOUT - 1) & -FANOUT);
}

INLINE global coord *box_low(const DeviceBatch *batch, uint node, int axis) {
    return batch->boxes + ((size_t)(node / FANOUT) * DIMENSIONS + axis) * 2 * FANOUT + node % FANOUT;
}

INLINE global coord *box_high(const DeviceBatch *batch, uint node, int axis) { return box_low(batch, node, axis) + FANOUT; }

INLINE uint node_at(const DeviceBatch *batch, uint level, uint rank) { return batch->frame->level_start[level] + rank; }

INLINE uint nodes_in(const DeviceBatch *batch, uint level) { return node_at(batch, level + 1, 0) - node_at(batch, level, 0); }

// The lanes of a leaf that hold a point: all but in the last leaf and the padding after it.
INLINE uint points_in(const DeviceBatch *batch, uint leaf) {
    int left = (int)batch->frame->count - (int)(leaf * FANOUT);
    return left >= FANOUT ? FULL_LEAF : left <= 0 ? 0 : (1u << left) - 1;
}

INLINE uint weight_of(const DeviceBatch *batch, uint leaf, uint mask) {
    if (!batch->frame->weighted) return popcount(mask);
    uint sum = 0;
    while (mask) sum = add_sat(sum, batch->weights[batch->indexes[leaf * FANOUT + take_bit(&mask)]]);
    return sum;
}
