// Phase 7: numbers the clusters in the order of their smallest core points, and writes the labels in input order.
// Launch: one work-item for each leaf, cluster, or run of MERGE_RUN clusters, as named.

// The first filter coordinate rises with the first input coordinate, to within this: for GPS it is a computed sine.
#if !GPS
#define ORDER_DOUBT(scene, value) 0
#elif WIDE_FILTER
#define ORDER_DOUBT(scene, value) 0x1p-48
#else
#define ORDER_DOUBT(scene, value) (GREATER(value, -(value)) * 0x1p-22f + exact_to_float((scene)->frame->scale) * 0x1p-48f)
#endif

INLINE bool comes_before(const Scene *scene, uint p, uint q) {
    coord a = *coord_row(scene, p, 0);
    coord b = *coord_row(scene, q, 0);
    return GREATER(a - b, b - a) > ORDER_DOUBT(scene, a) ? a < b : is_smaller(scene, p, q);
}

// Lists the roots, each as its own first guess at its cluster's smallest point.
kernel void list_roots(ITEM_PARAMETERS, global const int *parents, global int *smallest, global int *roots) {
    BEGIN_ITEM(leaf);
    int16 positions = (int)(leaf * FANOUT) + (int16)(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    uint found = mask_of_truth(load_ints16(parents + leaf * FANOUT) == positions) & cores[leaf];
    if (!found) return;
    for (int slot = atomic_add(&status->clusters, popcount(found)); found; slot++) {
        int root = leaf * FANOUT + take_bit(&found);
        roots[slot] = root;
        smallest[root] = root;
    }
}

// An old value of `smallest` is no smaller than the current one, so it costs at most a failed compare-and-swap.
kernel void find_smallest(ITEM_PARAMETERS, global int *parents, global const ushort *mates, global int *smallest) {
    BEGIN_ITEM(leaf);
    coord16 first_axis = load16(coord_row(scene, leaf * FANOUT, 0));
    for (uint rest = cores[leaf]; rest;) {
        uint set = mates[leaf * FANOUT + last_bit(rest)];
        rest &= ~set;
        coord least = least16(first_axis, set);
        set &= MASK16(first_axis <= least + ORDER_DOUBT(scene, least));
        int best = leaf * FANOUT + take_bit(&set);
        while (set) {
            int other = leaf * FANOUT + take_bit(&set);
            if (is_smaller(scene, other, best)) best = other;
        }
        global int *cell = &smallest[find(parents, best)];
        for (int held = racy_load(cell); held != best && comes_before(scene, best, held);) {
            int seen = atomic_cmpxchg(cell, held, best);
            held = seen == held ? best : seen;
        }
    }
    check_loops_ran(scene);
}

kernel void replace_roots_by_smallest(ITEM_PARAMETERS, global const int *smallest, global int *roots) {
    BEGIN_ITEM(cluster);
    roots[cluster] = smallest[roots[cluster]];
}

// One pass of a merge sort. Each work-item finds where its outputs start in both inputs (the merge path), so the
// last pass is as parallel as the first.
kernel void merge_clusters(ITEM_PARAMETERS, uint count, uint width, global const int *from, global int *to) {
    BEGIN_ITEM(run);
    uint out = run * MERGE_RUN;
    uint out_end = min(out + MERGE_RUN, count);
    while (out < out_end) {
        uint start = out & -(2 * width);
        uint middle = min(start + width, count);
        uint end = min(middle + width, count);
        uint done = out - start;
        uint low = done - min(done, end - middle);
        for (uint high = min(done, middle - start); low < high;) {
            uint taken = (low + high) / 2;
            if (comes_before(scene, from[start + taken], from[middle + done - taken - 1])) low = taken + 1;
            else high = taken;
        }
        uint left = start + low;
        uint right = middle + done - low;
        for (; out < min(out_end, end); out++) {
            bool take_left = right == end || (left < middle && comes_before(scene, from[left], from[right]));
            to[out] = from[take_left ? left++ : right++];
        }
    }
}

kernel void number_clusters(ITEM_PARAMETERS, global int *parents, global const int *sorted, global int *numbers) {
    BEGIN_ITEM(cluster);
    numbers[find(parents, sorted[cluster])] = cluster;
}

// A label is twice the cluster, plus one for a border point; noise is NONE.
kernel void write_labels(ITEM_PARAMETERS, global int *parents, global const int *node_labels, global const int *numbers,
                         global int *labels) {
    BEGIN_ITEM(item);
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
