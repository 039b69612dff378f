// Shared: the conditions that neighbours must meet beside eps, as defined in float64 and as filtered.
//
// Each is an axis of the tree with a limit of its own, so boxes prune by it and are dense only within it. An angle lies
// in 0 .. 360, and its gap is the shorter way round. ConditionFilter.java sets the margins.

#define IS_ANGLE(axis) ((ANGLES >> ((axis) - POSITION_AXES)) & 1)
#define FULL_TURN_BITS 0x4076800000000000UL

INLINE constant Condition *condition_of(const DeviceBatch *batch, int axis) {
    return batch->frame->conditions + (axis - POSITION_AXES);
}

INLINE exact value_of(global const exact *point, int axis) { return point[axis - DIMENSIONS + INPUT_DIMENSIONS]; }

INLINE bool meet_conditions(const DeviceBatch *batch, global const exact *a, global const exact *b) {
    bool met = true;
    UNROLLED_ON_A_CPU for (int axis = POSITION_AXES; axis < DIMENSIONS; axis++) {
        exact gap = exact_subtract(value_of(a, axis), value_of(b, axis));
        if (exact_less(gap, exact_of_bits(0))) gap = exact_negate(gap);
        exact limit = condition_of(batch, axis)->limit;
        met &= !exact_less(limit, gap) ||
               (IS_ANGLE(axis) && !exact_less(limit, exact_subtract(exact_of_bits(FULL_TURN_BITS), gap)));
    }
    return met;
}

INLINE coord gap_margin(const DeviceBatch *batch, int axis, coord low, coord high) {
    constant Condition *condition = condition_of(batch, axis);
    return WIDE_FILTER ? 0 : condition->slack + (IS_ANGLE(axis) ? 0 : condition->relative * GREATER(high, -low));
}

// For a value from `low` to `high`: another that is at most this far from it meets the condition.
INLINE coord sure_gap(const DeviceBatch *batch, int axis, coord low, coord high) {
    return condition_of(batch, axis)->filter_limit - gap_margin(batch, axis, low, high);
}

// Likewise: another that is farther than this does not.
INLINE coord reach_gap(const DeviceBatch *batch, int axis, coord low, coord high) {
    return condition_of(batch, axis)->filter_limit + gap_margin(batch, axis, low, high);
}

#define SHORTER_WAY(axis, direct, back) (IS_ANGLE(axis) ? LESSER(direct, 360 - (back)) : (direct))

// Bounds on the gap between a value of one interval and a value of another.
#define LEAST_GAP(axis, low, high, other_low, other_high) \
    SHORTER_WAY(axis, GAP(low, high, other_low, other_high), SPAN(low, high, other_low, other_high))
#define GREATEST_GAP(axis, low, high, other_low, other_high) \
    SHORTER_WAY(axis, SPAN(low, high, other_low, other_high), GAP(low, high, other_low, other_high))
