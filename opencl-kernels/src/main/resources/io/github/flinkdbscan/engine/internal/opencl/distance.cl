// Shared: the float64 definition of "neighbour" and "smaller", and the filter that settles most pairs without it.
// docs/engine.md proves the margin.

#define COORD_LIMIT 1e18f // squares stay finite
#define VALUE_LIMIT 1e37f // differences stay finite

INLINE global const exact *input_at(const DeviceBatch *batch, uint position) {
    return batch->input + (size_t)batch->indexes[position] * INPUT_DIMENSIONS;
}

INLINE exact add_square(exact sum, exact difference) { return exact_add(sum, exact_multiply(difference, difference)); }

static exact exact_distance_squared(global const exact *a, global const exact *b) {
    exact sum = exact_of_bits(0);
#if GPS
    // One copy of the series serves both points.
    exact from[POSITION_AXES], to[POSITION_AXES] = {0};
    ROLLED for (int turn = 0; turn < 2; turn++) {
        FOR_POSITION_AXES(axis) from[axis] = to[axis];
        find_place(turn ? b : a, to);
    }
    FOR_POSITION_AXES(axis) sum = add_square(sum, exact_subtract(from[axis], to[axis]));
#else
    UNROLLED_ON_A_CPU for (int axis = 0; axis < POSITION_AXES; axis++) {
        sum = add_square(sum, exact_subtract(a[axis], b[axis]));
    }
#endif
    return sum;
}

INLINE bool is_smaller(const DeviceBatch *batch, uint p, uint q) {
    global const exact *a = input_at(batch, p);
    global const exact *b = input_at(batch, q);
    UNROLLED_ON_A_CPU for (int axis = 0; axis < INPUT_DIMENSIONS; axis++) {
        if (exact_less(a[axis], b[axis])) return true;
        if (exact_less(b[axis], a[axis])) return false;
    }
    return false;
}

// A pair whose filtered squared distance is at most SURE is within eps, and one above REACH is not. `bound` is the
// BOUND of their rule, and `norm` the sum of either point's absolute coordinates along the NORM axes, which leave out the
// exact one of KEYED. In float64 the filter is the definition itself.
#define FOR_NORM_AXES(axis) FOR_AXES(axis, KEYED, POSITION_AXES)
#if WIDE_FILTER
#define BOUND(rule) ((rule).eps_squared)
#define SURE(bound, norm) (bound)
#define REACH(bound, norm) (bound)
#define FILTER_CONTRACTION

INLINE coord to_coord(const DeviceBatch *batch, exact value, int axis) { return value; }
#else
#define BOUND(rule) ((rule).radius)
#define MARGIN(bound, norm) ((norm) * 0x1p-22f + (bound) * 0x1p-19f)
#define SIGNED_SQUARE(x) ((x) * GREATER(x, -(x)))
#define SURE(bound, norm) SIGNED_SQUARE((bound) - MARGIN(bound, norm))
#define REACH(bound, norm) SIGNED_SQUARE((bound) + MARGIN(bound, norm))
#define FILTER_CONTRACTION _Pragma("OPENCL FP_CONTRACT ON") // the margin holds with or without fused multiply-add

INLINE coord to_coord(const DeviceBatch *batch, exact value, int axis) {
    exact centred = exact_subtract(value, batch->frame->origin[axis]);
    if (axis >= POSITION_AXES) return LESSER(GREATER(exact_to_float(centred), -VALUE_LIMIT), VALUE_LIMIT);
    float scaled = exact_to_float(exact_multiply(centred, batch->frame->scale));
    return LESSER(GREATER(scaled, -COORD_LIMIT), COORD_LIMIT);
}
#endif

// How far the interval from `low` to `high` is from the one from `other_low` to `other_high`.
#define GAP(low, high, other_low, other_high) GREATER(GREATER((low) - (other_high), (other_low) - (high)), (coord)0)
// How far apart their farthest ends are.
#define SPAN(low, high, other_low, other_high) GREATER((high) - (other_low), (other_high) - (low))
