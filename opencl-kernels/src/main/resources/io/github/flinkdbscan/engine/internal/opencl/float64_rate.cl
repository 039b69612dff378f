// A program of its own: the same multiply-adds in each precision, for Float64Rate.java to time.
// Launch: enough work-items to fill the device.

#pragma OPENCL EXTENSION cl_khr_fp64 : enable

#define LANES 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15

// The values settle near 1, so the store never happens; but a compiler can't know that.
#define SPIN(name, vector)                                                   \
    kernel void name(uint first, uint end, uint turns, global int *unused) { \
        vector a = (vector)(LANES) + (vector)(get_global_id(0));             \
        vector b = -a;                                                       \
        for (uint turn = 0; turn < turns; turn++) {                          \
            a = a * (vector)(0.5f) + (vector)(0.5f);                         \
            b = b * (vector)(0.5f) + (vector)(0.5f);                         \
        }                                                                    \
        if (any(a + b < (vector)(0))) *unused = 1;                           \
    }

SPIN(spin_float32, float16)
SPIN(spin_float64, double16)
