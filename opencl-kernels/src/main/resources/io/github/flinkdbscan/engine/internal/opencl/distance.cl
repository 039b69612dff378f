// Shared: the float64 definition of "neighbour" and "smaller", and the filter that settles most pairs without it.
// docs/engine.md proves the margin.

#define COORD_LIMIT 1e18f // squares stay finite

INLINE exact exact_distance_squared(const Scene *scene, uint p, uint q) {
    global const exact *a = scene->places + (size_t)scene->indexes[p] * DIMENSIONS;
    global const exact *b = scene->places + (size_t)scene->indexes[q] * DIMENSIONS;
    exact sum = exact_of_bits(0);
    for (int axis = 0; axis < DIMENSIONS; axis++) {
        exact difference = exact_subtract(a[axis], b[axis]);
        sum = exact_add(sum, exact_multiply(difference, difference));
    }
    return sum;
}

INLINE bool is_smaller(const Scene *scene, uint p, uint q) {
    global const exact *a = scene->input + (size_t)scene->indexes[p] * INPUT_DIMENSIONS;
    global const exact *b = scene->input + (size_t)scene->indexes[q] * INPUT_DIMENSIONS;
    for (int axis = 0; axis < INPUT_DIMENSIONS; axis++) {
        if (exact_less(a[axis], b[axis])) return true;
        if (exact_less(b[axis], a[axis])) return false;
    }
    return false;
}

// A pair whose filtered squared distance is at most SURE is within eps, and one above REACH is not. `norm` is the
// sum of the absolute filter coordinates of either point. In float64 the filter is the definition itself.
#if WIDE_FILTER
#define SURE(scene, norm) ((scene)->frame->eps_squared)
#define REACH(scene, norm) ((scene)->frame->eps_squared)
#define FILTER_CONTRACTION

INLINE coord to_coord(const Scene *scene, exact value, int axis) { return value; }
#else
#define MARGIN(scene, norm) ((norm) * 0x1p-22f + (scene)->frame->radius * 0x1p-19f)
#define SIGNED_SQUARE(x) ((x) * GREATER(x, -(x)))
#define SURE(scene, norm) SIGNED_SQUARE((scene)->frame->radius - MARGIN(scene, norm))
#define REACH(scene, norm) SIGNED_SQUARE((scene)->frame->radius + MARGIN(scene, norm))
#define FILTER_CONTRACTION _Pragma("OPENCL FP_CONTRACT ON") // the margin holds with or without fused multiply-add

INLINE coord to_coord(const Scene *scene, exact value, int axis) {
    float scaled = exact_to_float(exact_multiply(exact_subtract(value, scene->frame->origin[axis]), scene->frame->scale));
    return LESSER(GREATER(scaled, -COORD_LIMIT), COORD_LIMIT);
}
#endif

// How far the interval from `low` to `high` is from the one from `other_low` to `other_high`.
#define GAP(low, high, other_low, other_high) GREATER(GREATER((low) - (other_high), (other_low) - (high)), (coord)0)
