// Phase 8: numbers the clusters in the order of their smallest core points, and writes the labels in input order.
// Launch: one work-item for each leaf, cluster, or MERGE_RUN clusters, as named; one work-group for each run to sort.

// A point's key is its first filter coordinate in float32. That rises with the first input coordinate, to within this:
// for GPS it is a computed sine.
#if !GPS
#define ORDER_DOUBT(batch, key) 0
#else
#define ORDER_DOUBT(batch, key) (GREATER(key, -(key)) * 0x1p-22f + (WIDE_FILTER ? 1 : exact_to_float((batch)->frame->scale)) * 0x1p-48f)
#endif

typedef struct {
    float key;
    int position;
} Entry;

INLINE Entry entry_at(const DeviceBatch *batch, int position) { return (Entry){(float)*coord_row(batch, position, 0), position}; }

INLINE bool comes_before(const DeviceBatch *batch, Entry a, Entry b) {
    bool apart = GREATER(a.key - b.key, b.key - a.key) > ORDER_DOUBT(batch, a.key);
    return apart ? a.key < b.key : is_smaller(batch, a.position, b.position);
}

// By root, the first column after `parents` holds its cluster's smallest point and at the end its number; the second
// lists the clusters. In between they hold entries to sort, turn about with `coords`.
typedef struct {
    global int *keys;
    global int *positions;
} Entries;

INLINE Entries entries_in(const DeviceBatch *batch, global int *parents, bool in_coords) {
    global int *keys = in_coords ? (global int *)batch->coords : column(batch, parents, 1);
    return (Entries){keys, column(batch, keys, 1)};
}

INLINE Entry get(Entries entries, uint i) { return (Entry){as_float(entries.keys[i]), entries.positions[i]}; }

INLINE void put(Entries entries, uint i, Entry entry) {
    entries.keys[i] = as_int(entry.key);
    entries.positions[i] = entry.position;
}

// Lists the roots, each as its own first guess at its cluster's smallest point.
kernel void list_roots(ITEM_PARAMETERS, global int *parents) {
    BEGIN_ITEM(leaf);
    int16 positions = (int)(leaf * FANOUT) + (int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    uint found = mask_of_truth(load_ints16(parents + leaf * FANOUT) == positions) & cores[leaf];
    if (!found) return;
    for (int slot = atomic_add(&status->clusters, popcount(found)); found; slot++) {
        int root = leaf * FANOUT + take_bit(&found);
        column(batch, parents, 2)[slot] = root;
        column(batch, parents, 1)[root] = root;
    }
}

// An old smallest point is no smaller than the current one, so it costs at most a failed compare-and-swap.
kernel void find_smallest(ITEM_PARAMETERS, global int *parents, global const ushort *mates) {
    BEGIN_ITEM(leaf);
    coord16 first_axis = load16(coord_row(batch, leaf * FANOUT, 0));
    for (uint rest = cores[leaf]; rest;) {
        uint set = mates[leaf * FANOUT + last_bit(rest)];
        rest &= ~set;
        coord least = least16(first_axis, set);
        set &= MASK16(first_axis <= least + ORDER_DOUBT(batch, least));
        int best = leaf * FANOUT + take_bit(&set);
        while (set) {
            int other = leaf * FANOUT + take_bit(&set);
            if (is_smaller(batch, other, best)) best = other;
        }
        global int *cell = column(batch, parents, 1) + find(parents, best);
        for (int held = racy_load(cell); held != best && comes_before(batch, entry_at(batch, best), entry_at(batch, held));) {
            int seen = atomic_cmpxchg(cell, held, best);
            held = seen == held ? best : seen;
        }
    }
    check_loops_ran(batch);
}

kernel void replace_roots_by_smallest(ITEM_PARAMETERS, global int *parents) {
    BEGIN_ITEM(cluster);
    global int *listed = column(batch, parents, 2) + cluster;
    *listed = column(batch, parents, 1)[*listed];
}

// Gives each cluster its key, so that the merges read nothing but their own runs. Its place in a run of SORTED_RUN is
// the number of others that come before it, which each counts for itself.
GROUP_KERNEL void sort_runs(BATCH_PARAMETERS, uint count, global int *parents) {
    OPEN_BATCH;
    local float keys[SORTED_RUN];
    local int positions[SORTED_RUN];
    Entries entries = entries_in(batch, parents, false);
    uint start = get_group_id(0) * SORTED_RUN;
    uint size = min(count - start, (uint)SORTED_RUN);
    FOR_GROUP(i, 0, SORTED_RUN, 1) {
        positions[i] = entries.positions[start + min(i, size - 1)];
        keys[i] = entry_at(batch, positions[i]).key;
    }
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);
    FOR_GROUP(i, 0, size, 1) {
        Entry entry = {keys[i], positions[i]};
        float doubt = ORDER_DOUBT(batch, entry.key);
        uint place = 0;
        for (uint first = 0; first < size; first += FANOUT) {
            float16 lead = entry.key - vload16(0, keys + first);
            uint others = ((1u << min(size - first, (uint)FANOUT)) - 1) & ~((uint)(i - first < FANOUT) << i % FANOUT);
            uint before = mask_of_truth(lead > doubt) & others;
            place += popcount(before);
            for (uint tied = others & ~before & ~mask_of_truth(lead < -doubt); tied;) {
                place += is_smaller(batch, positions[first + take_bit(&tied)], entry.position);
            }
        }
        put(entries, start + place, entry);
    }
}

// One pass of a merge sort. Each work-item finds where its outputs start in both inputs (the merge path), so the
// last pass is as parallel as the first.
kernel void merge_clusters(ITEM_PARAMETERS, uint count, uint width, uint from_coords, global int *parents) {
    BEGIN_ITEM(run);
    Entries from = entries_in(batch, parents, from_coords);
    Entries to = entries_in(batch, parents, !from_coords);
    uint out = run * MERGE_RUN;
    uint start = out & -(2 * width);
    uint middle = min(start + width, count);
    uint end = min(middle + width, count);
    uint done = out - start;
    uint low = done - min(done, end - middle);
    for (uint high = min(done, middle - start); low < high;) {
        uint taken = (low + high) / 2;
        if (comes_before(batch, get(from, start + taken), get(from, middle + done - taken - 1))) low = taken + 1;
        else high = taken;
    }
    uint left = start + low;
    uint right = middle + done - low;
    for (uint out_end = min(out + MERGE_RUN, end); out < out_end; out++) {
        bool take_left = right == end || (left < middle && comes_before(batch, get(from, left), get(from, right)));
        put(to, out, get(from, take_left ? left : right));
        left += take_left;
        right += !take_left;
    }
}

kernel void number_clusters(ITEM_PARAMETERS, uint in_coords, global int *parents) {
    BEGIN_ITEM(cluster);
    column(batch, parents, 1)[find(parents, entries_in(batch, parents, in_coords).positions[cluster])] = cluster;
}

// A label is twice the cluster, plus one for a border point; noise is NONE. The labels take the input's place, and
// the mark after them tells the host that they are this batch's.
kernel void write_labels(ITEM_PARAMETERS, int mark, global int *parents, global const int *node_labels, global int *labels) {
    BEGIN_ITEM(item);
    if (item == launch_end - 1) labels[frame->count] = mark;
    global const int *numbers = column(batch, parents, 1);
    uint leaf = item * PACKET / FANOUT;
    int shared = node_labels[leaf] >= 0 ? 2 * numbers[find(parents, node_labels[leaf])] : NONE;
    for (uint position = item * PACKET; position < min((item + 1) * PACKET, frame->count); position++) {
        int is_core = (cores[leaf] >> (position % FANOUT)) & 1;
        int label = shared;
        if (!is_core || shared == NONE) {
            int parent = racy_load(&parents[position]);
            label = parent == NONE ? NONE : 2 * numbers[find(parents, parent)] + 1 - is_core;
        }
        labels[indexes[position]] = label;
    }
}
