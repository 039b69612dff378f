// Shared: the points that one work-item searches for, and their tests against leaves and nodes.

// Float64 checks are reported in lots of this size, so that the few that ordinary data needs cost no atomic.
#define EXACT_LOT (8 * PACKET * DISTANCE_COST)

typedef struct {
    uint first;   // position
    uint active;  // the lanes that still search
    Lanes sure;
    Lanes reach;
    coord low[DIMENSIONS];
    coord high[DIMENSIONS];
    coord box_reach;
    uint exact_checks;
} Packet;

// The part of a leaf's mask that belongs to the packet at this position.
INLINE uint packet_part(uint leaf_mask, uint first) { return (leaf_mask >> (first % FANOUT)) & FULL_PACKET; }

// When float32 can't tell the points apart, the search stops and the host starts again with a float64 filter.
// An old count only delays that.
INLINE bool over_budget(const DeviceBatch *batch) {
    return !WIDE_FILTER && (uint)racy_load(&batch->status->exact_checks) > batch->frame->exact_budget;
}

INLINE lanes bounds_at(const DeviceBatch *batch, uint first) {
    if (!KEYED) return BOUND(batch->frame->rule);
    Lanes bounds;
    WITHOUT_GATHERS for (uint lane = 0; lane < PACKET; lane++) {
        bounds.lane[lane] = BOUND(rule_at(batch, coord_row(batch, first, 0)[lane]));
    }
    return bounds.all;
}

INLINE void open_packet(const DeviceBatch *batch, Packet *packet, uint first, uint active) {
    lanes norm = 0;
    FOR_NORM_AXES(axis) {
        lanes at = LOAD_LANES(coord_row(batch, first, axis));
        norm += GREATER(at, -at);
    }
    FOR_EACH_AXIS(axis) {
        lanes at = LOAD_LANES(coord_row(batch, first, axis));
        packet->low[axis] = LEAST_LANE(at, active);
        packet->high[axis] = GREATEST_LANE(at, active);
    }
    lanes bounds = bounds_at(batch, first);
    packet->first = first;
    packet->active = over_budget(batch) ? 0 : active;
    packet->sure.all = SURE(bounds, norm);
    packet->reach.all = REACH(bounds, norm);
    packet->box_reach = GREATEST_LANE(packet->reach.all, active);
    packet->exact_checks = 0;
}

// The thresholds of a condition, for all a packet's lanes.
#define SURE_GAP(batch, packet, axis) sure_gap(batch, axis, (packet)->low[axis], (packet)->high[axis])
#define REACH_GAP(batch, packet, axis) reach_gap(batch, axis, (packet)->low[axis], (packet)->high[axis])

INLINE coord own_coord(const DeviceBatch *batch, const Packet *packet, uint lane, int axis) {
    return PACKET == 1 ? packet->low[axis] : coord_row(batch, packet->first, axis)[lane];
}

// Those of a leaf's points that float64 shows to be no neighbours. One mask picks those to measure, and the other those
// whose conditions to check.
INLINE uint exact_strangers(const DeviceBatch *batch, uint position, uint leaf, uint unsure, uint tied) {
    uint strangers = 0;
    while (CONDITIONS && tied) {
        uint lane = take_bit(&tied);
        if (!meet_conditions(batch, input_at(batch, position), input_at(batch, leaf * FANOUT + lane))) strangers |= 1u << lane;
    }
    for (unsure &= ~strangers; unsure;) {
        uint lane = take_bit(&unsure);
        exact distance = exact_distance_squared(input_at(batch, position), input_at(batch, leaf * FANOUT + lane));
        if (exact_less(rule_at(batch, *coord_row(batch, position, 0)).eps_squared, distance)) strangers |= 1u << lane;
    }
    return strangers;
}

// Those of a leaf's candidates that are neighbours of one lane.
INLINE uint neighbours_in(const DeviceBatch *batch, Packet *packet, uint lane, uint leaf, uint candidates) {
    FILTER_CONTRACTION
    if (PACKET == 1) lane = 0;
    uint possible = 0, unsure = 0, tied = 0;
    FOR_EACH_STRIP(offset) {
        strip sum = 0;
        FOR_POSITION_AXES(axis) {
            strip difference = load_strip(coord_row(batch, leaf * FANOUT, axis) + offset) - own_coord(batch, packet, lane, axis);
            sum += difference * difference;
        }
        uint near = STRIP_MASK(sum <= packet->reach.lane[lane]);
        if (!WIDE_FILTER) unsure |= STRIP_MASK(sum > packet->sure.lane[lane]) << offset;
        FOR_CONDITION_AXES(axis) {
            strip gap = fabs(load_strip(coord_row(batch, leaf * FANOUT, axis) + offset) - own_coord(batch, packet, lane, axis));
            gap = SHORTER_WAY(axis, gap, gap);
            near &= STRIP_MASK(gap <= REACH_GAP(batch, packet, axis));
            if (!WIDE_FILTER) tied |= STRIP_MASK(gap > SURE_GAP(batch, packet, axis)) << offset;
        }
        possible |= near << offset;
    }
    possible &= candidates;
    unsure &= possible;
    tied &= possible;
    if (!(unsure | tied)) return possible;
    packet->exact_checks += DISTANCE_COST * popcount(unsure) + popcount(tied);
    if (packet->exact_checks >= EXACT_LOT) {
        if (over_budget(batch)) packet->active = 0;
        else atomic_add(&batch->status->exact_checks, packet->exact_checks);
        packet->exact_checks = 0;
    }
    return possible & ~exact_strangers(batch, packet->first + lane, leaf, unsure, tied);
}

// Those of a leaf's points that are within reach of the packet's box, by position.
INLINE uint points_near(const DeviceBatch *batch, const Packet *packet, uint leaf) {
    FILTER_CONTRACTION
    coord16 sum = 0;
    FOR_POSITION_AXES(axis) {
        coord16 at = load16(coord_row(batch, leaf * FANOUT, axis));
        coord16 gap = GAP(at, at, packet->low[axis], packet->high[axis]);
        sum += gap * gap;
    }
    return MASK16(sum <= packet->box_reach);
}

INLINE lanes own_lanes(const DeviceBatch *batch, const Packet *packet, int axis) {
    return PACKET == 1 ? (lanes)(packet->low[axis]) : LOAD_LANES(coord_row(batch, packet->first, axis));
}

// The active lanes that may have a neighbour in a node.
INLINE uint lanes_near(const DeviceBatch *batch, const Packet *packet, uint node) {
    FILTER_CONTRACTION
    lanes sum = 0;
    FOR_POSITION_AXES(axis) {
        lanes at = own_lanes(batch, packet, axis);
        lanes gap = GAP(at, at, *box_low(batch, node, axis), *box_high(batch, node, axis));
        sum += gap * gap;
    }
    uint near = LANE_MASK(sum <= packet->reach.all) & packet->active;
    FOR_CONDITION_AXES(axis) {
        lanes at = own_lanes(batch, packet, axis);
        lanes gap = LEAST_GAP(axis, at, at, *box_low(batch, node, axis), *box_high(batch, node, axis));
        near &= LANE_MASK(gap <= REACH_GAP(batch, packet, axis));
    }
    return near;
}
