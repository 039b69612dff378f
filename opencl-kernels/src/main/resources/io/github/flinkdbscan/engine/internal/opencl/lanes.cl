// Shared: the launch shape and the precision of the filter.
//
// A work-item owns a packet of PACKET consecutive points: a whole leaf in vector types on a CPU, one point on a GPU.
// `lanes` holds one value for each of them, and a bit mask picks some. Leaves and nodes are always FANOUT wide.
// `coord` is float32, or float64 under WIDE_FILTER.

#define FANOUT 16
#define FANOUT_BITS 4
#define FULL_LEAF 0xFFFFu
#define FULL_PACKET ((1u << PACKET) - 1)

// The axes of the position come first, and then one for each condition.
#define POSITION_AXES (DIMENSIONS - CONDITIONS)
#define FOR_AXES(axis, from, to) _Pragma("unroll") for (int axis = from; axis < to; axis++)
#define FOR_EACH_AXIS(axis) FOR_AXES(axis, 0, DIMENSIONS)
#define FOR_POSITION_AXES(axis) FOR_AXES(axis, 0, POSITION_AXES)
#define FOR_CONDITION_AXES(axis) FOR_AXES(axis, POSITION_AXES, DIMENSIONS)
#define FOR_EACH_LANE(lane) _Pragma("unroll") for (uint lane = 0; lane < PACKET; lane++)
#define ROLLED _Pragma("unroll 1")
// Vectorised, a loop of scattered loads becomes gather instructions, which on many CPUs are slower than the loop.
#if PACKET > 1
#define WITHOUT_GATHERS _Pragma("clang loop vectorize(disable) unroll(disable)")
#define UNROLLED_ON_A_CPU _Pragma("unroll")
#else
#define WITHOUT_GATHERS
#define UNROLLED_ON_A_CPU ROLLED
#endif
// The library's min and max treat NaN with care, at a cost; there is none here.
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

#if WIDE_FILTER
typedef double coord;
typedef double4 coord4;
typedef double16 coord16;
#define TO_TRUTH16(comparison) convert_int16(comparison)
#define TO_SELECTOR16(truth) convert_long16(truth)
#else
typedef float coord;
typedef float4 coord4;
typedef float16 coord16;
#define TO_TRUTH16(comparison) (comparison)
#define TO_SELECTOR16(truth) (truth)
#endif

#define LANE_BITS (int16)(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768)

INLINE uint mask_of_truth(int16 truth) {
#if defined(__AVX512DQ__)
    return __builtin_ia32_cvtd2mask512(truth);
#elif defined(__AVX__)
    return __builtin_ia32_movmskps256(as_float8(truth.lo)) | __builtin_ia32_movmskps256(as_float8(truth.hi)) << 8;
#else
    int16 bits = truth & LANE_BITS;
    int8 eight = bits.lo | bits.hi;
    int4 four = eight.lo | eight.hi;
    return four.x | four.y | four.z | four.w;
#endif
}

INLINE int16 truth_of_mask(uint mask) { return ((int16)(mask) & LANE_BITS) != 0; }

#define MASK16(comparison) mask_of_truth(TO_TRUTH16(comparison))

// Buffers are aligned for the widest vector, and every row starts at a multiple of FANOUT.
INLINE coord16 load16(global const coord *row) { return *(global const coord16 *)row; }

INLINE int16 load_ints16(global const int *row) { return *(global const int16 *)row; }

INLINE coord least16(coord16 values, uint mask) {
    coord16 v = TO_SELECTOR16(truth_of_mask(mask)) ? values : (coord16)(INFINITY);
    v.lo = LESSER(v.lo, v.hi);
    v.s0123 = LESSER(v.s0123, v.s4567);
    v.s01 = LESSER(v.s01, v.s23);
    return LESSER(v.s0, v.s1);
}

INLINE coord greatest16(coord16 values, uint mask) { return -least16(-values, mask); }

#if PACKET == 1
typedef coord lanes;
typedef int int_lanes;
#define TO_INT_LANES convert_int
#define LOAD_LANES(row) (*(row))
#define LANE_MASK(comparison) ((uint)(comparison))
#define LEAST_LANE(values, mask) (values)
#else
typedef coord16 lanes;
typedef int16 int_lanes;
#define TO_INT_LANES convert_int16
#define LOAD_LANES load16
#define LANE_MASK MASK16
#define LEAST_LANE least16
#endif
#define GREATEST_LANE(values, mask) (-LEAST_LANE(-(values), mask))

// A walk tests a row of FANOUT points or boxes in strips. A GPU has no vector registers, so whole rows would cost it
// most of its occupancy.
#if PACKET == 1
#define STRIP 4
typedef coord4 strip;
typedef int4 int_strip;
INLINE uint mask_of_ints(int4 truth) {
    int4 bits = truth & (int4)(1, 2, 4, 8);
    int2 halves = bits.lo | bits.hi;
    return halves.x | halves.y;
}
#define STRIP_MASK(comparison) mask_of_ints(convert_int4(comparison))
#else
#define STRIP FANOUT
typedef coord16 strip;
typedef int16 int_strip;
#define mask_of_ints mask_of_truth
#define STRIP_MASK MASK16
#endif
#define FOR_EACH_STRIP(offset) UNROLLED_ON_A_CPU for (uint offset = 0; offset < FANOUT; offset += STRIP)

INLINE strip load_strip(global const coord *row) { return *(global const strip *)row; }

typedef union {
    lanes all;
    coord lane[PACKET];
} Lanes;

typedef union {
    int_lanes all;
    int lane[PACKET];
} IntLanes;

INLINE uint last_bit(uint mask) { return 31 - clz(mask); }

INLINE uint take_bit(uint *mask) {
    uint bit = last_bit(*mask);
    *mask ^= 1u << bit;
    return bit;
}
