// Shared: IEEE 754 float64 as the type `exact`, in hardware or, without HAS_FLOAT64, in integer arithmetic that
// gives the same bits. Inputs are finite, so NaN never arises; a sum of squares may overflow to infinity.

#pragma OPENCL FP_CONTRACT OFF

#define INLINE static inline __attribute__((always_inline))
#define SIGN_BIT 0x8000000000000000UL

#if HAS_FLOAT64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable

typedef double exact;

INLINE exact exact_of_bits(ulong bits) { return as_double(bits); }
INLINE exact exact_negate(exact a) { return -a; }
INLINE exact exact_add(exact a, exact b) { return a + b; }
INLINE exact exact_multiply(exact a, exact b) { return a * b; }
INLINE bool exact_less(exact a, exact b) { return a < b; }
INLINE float exact_to_float(exact a) { return (float)a; }

#else

typedef ulong exact;

#define INFINITY_BITS 0x7FF0000000000000UL
#define HIDDEN_BIT 0x0010000000000000UL

INLINE exact exact_of_bits(ulong bits) { return bits; }
INLINE exact exact_negate(exact a) { return a ^ SIGN_BIT; }
INLINE int exponent_of(exact a) { return max((int)(a >> 52) & 0x7FF, 1); }
INLINE ulong significand_of(exact a) { return (a & (HIDDEN_BIT - 1)) | ((a & INFINITY_BITS) ? HIDDEN_BIT : 0); }

// Keeps in the lowest bit whether anything was shifted out, which is all that rounding needs.
INLINE ulong shift_sticky(ulong value, int by) {
    return by > 63 ? (ulong)(value != 0) : (value >> by) | (ulong)((value & ((1UL << by) - 1)) != 0);
}

INLINE ulong shift_to_nearest_even(ulong value, int by) {
    return (value + (1UL << (by - 1)) - 1 + ((value >> by) & 1)) >> by;
}

// Rounds significand * 2^(exponent - 1023 - 62), for a significand in 1 .. 2^63 - 1.
INLINE exact pack(ulong sign, int exponent, ulong significand) {
    int shift = (int)clz(significand) - 1;
    significand <<= shift;
    exponent -= shift;
    if (exponent < 1) {
        significand = shift_sticky(significand, 1 - exponent);
        exponent = 1;
    }
    // The hidden bit, and a carry out of the rounding, add themselves to the exponent.
    ulong magnitude = ((ulong)(min(exponent, 0x7FF) - 1) << 52) + shift_to_nearest_even(significand, 10);
    return sign | min(magnitude, INFINITY_BITS);
}

static exact exact_add(exact a, exact b) {
    bool swap = (a & ~SIGN_BIT) < (b & ~SIGN_BIT);
    exact large = swap ? b : a;
    exact small = swap ? a : b;
    if ((large & ~SIGN_BIT) == INFINITY_BITS) return large;
    ulong aligned = shift_sticky(significand_of(small) << 9, exponent_of(large) - exponent_of(small));
    ulong sum = (significand_of(large) << 9) + (((a ^ b) & SIGN_BIT) ? -aligned : aligned);
    return sum == 0 ? a & b & SIGN_BIT : pack(large & SIGN_BIT, exponent_of(large) + 1, sum);
}

static exact exact_multiply(exact a, exact b) {
    ulong sign = (a ^ b) & SIGN_BIT;
    if ((a & ~SIGN_BIT) == INFINITY_BITS || (b & ~SIGN_BIT) == INFINITY_BITS) return sign | INFINITY_BITS;
    ulong x = significand_of(a);
    ulong y = significand_of(b);
    if (x == 0 || y == 0) return sign;
    int x_shift = (int)clz(x);
    int y_shift = (int)clz(y) - 1;
    x <<= x_shift;
    y <<= y_shift;
    int exponent = exponent_of(a) + exponent_of(b) - x_shift - y_shift - 1001;
    return pack(sign, exponent, mul_hi(x, y) | (ulong)(x * y != 0));
}

INLINE long rank_of(exact a) { return (a & SIGN_BIT) ? -(long)(a & ~SIGN_BIT) : (long)a; }
INLINE bool exact_less(exact a, exact b) { return rank_of(a) < rank_of(b); }

// Flushes what would be subnormal in float32, as a device may.
INLINE float exact_to_float(exact a) {
    int exponent = exponent_of(a) - 1023 + 127;
    uint magnitude = ((uint)(clamp(exponent, 1, 255) - 1) << 23) + (uint)shift_to_nearest_even(significand_of(a), 29);
    return as_float((uint)((a & SIGN_BIT) >> 32) | (exponent < 1 ? 0u : min(magnitude, 0x7F800000u)));
}

#endif

INLINE exact exact_subtract(exact a, exact b) { return exact_add(a, exact_negate(b)); }
