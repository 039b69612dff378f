// Shared: a lock-free union-find over positions.
//
// A parent is always a smaller position in the same set, and sets only grow. So an old value read here is still an
// ancestor, and a halving that overwrites another's still points at one. Only a root is ever hooked, by a
// compare-and-swap that fails if it has stopped being one, and no work-item waits for another. The swap itself sees the
// present parent, so a work-item gets on even if every load gives it an old value.

INLINE int find(global int *parents, int position) {
    int parent = racy_load_cached(&parents[position]);
    while (parent != position) {
        int grandparent = racy_load_cached(&parents[parent]);
        if (grandparent == parent) return parent;
        racy_store(&parents[position], grandparent);
        position = grandparent;
        parent = racy_load_cached(&parents[position]);
    }
    return position;
}

INLINE void unite(global int *parents, int a, int b) {
    a = find(parents, a);
    b = find(parents, b);
    while (a != b) {
        int larger = GREATER(a, b);
        b = LESSER(a, b);
        a = atomic_cmpxchg(&parents[larger], larger, b);
        if (a == larger) return;
        a = find(parents, a);
    }
}
