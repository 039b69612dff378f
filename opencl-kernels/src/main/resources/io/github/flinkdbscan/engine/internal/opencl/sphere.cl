// Shared: the place of a point's position. For GPS that is a 3D vector, made step for step as Sphere.java does it, which
// also supplies the constants. Vectors are not kept: the few pairs that the filter leaves open have theirs made again.

#if GPS

constant ulong RIGHT_ANGLES[] = {RIGHT_ANGLE_BITS};
constant ulong SINE_TERMS[] = {SINE_TERM_BITS};
constant ulong COSINE_TERMS[] = {COSINE_TERM_BITS};

INLINE exact series(constant ulong *terms, exact square) {
    exact sum = exact_of_bits(terms[0]);
    UNROLLED_ON_A_CPU for (int term = 1; term < SERIES_TERMS; term++) {
        sum = exact_add(exact_multiply(sum, square), exact_of_bits(terms[term]));
    }
    return sum;
}

INLINE void sine_cosine(exact degrees, exact *sine, exact *cosine) {
    int quarter = (int)((exact_to_float(degrees) + 225.0f) * 0x1.6c16c2p-7f);
    exact angle = exact_multiply(exact_subtract(degrees, exact_of_bits(RIGHT_ANGLES[quarter])), exact_of_bits(DEGREE_BITS));
    exact square = exact_multiply(angle, angle);
    exact s = exact_multiply(series(SINE_TERMS, square), angle);
    exact c = series(COSINE_TERMS, square);
    exact turned_sine = (quarter & 1) ? c : s;
    exact turned_cosine = (quarter & 1) ? exact_negate(s) : c;
    *sine = (quarter & 2) ? turned_sine : exact_negate(turned_sine);
    *cosine = (quarter & 2) ? turned_cosine : exact_negate(turned_cosine);
}

INLINE void find_place(global const exact *point, exact *place) {
    exact cos_lat, sin_lon, cos_lon;
    if (KEYED) place[0] = point[0];
    sine_cosine(point[KEYED], &place[KEYED], &cos_lat);
    sine_cosine(point[KEYED + 1], &sin_lon, &cos_lon);
    place[KEYED + 1] = exact_multiply(cos_lat, cos_lon);
    place[KEYED + 2] = exact_multiply(cos_lat, sin_lon);
}

#else

INLINE void find_place(global const exact *point, exact *place) { FOR_POSITION_AXES(axis) place[axis] = point[axis]; }

#endif
