// Phase 0, for GPS: degrees to 3D vectors, step for step as Sphere.java does it, which also supplies the constants.
// Launch: one work-item for each packet.

#if GPS

constant ulong RIGHT_ANGLES[] = {RIGHT_ANGLE_BITS};
constant ulong SINE_TERMS[] = {SINE_TERM_BITS};
constant ulong COSINE_TERMS[] = {COSINE_TERM_BITS};

INLINE exact series(constant ulong *terms, exact square) {
    exact sum = exact_of_bits(terms[0]);
#pragma unroll
    for (int term = 1; term < SERIES_TERMS; term++) sum = exact_add(exact_multiply(sum, square), exact_of_bits(terms[term]));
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

kernel void project_onto_sphere(ITEM_PARAMETERS) {
    BEGIN_ITEM(item);
    // Stage by stage, so that a CPU's compiler can take the whole packet in vectors.
    exact degrees[2 * PACKET], sines[2 * PACKET], cosines[2 * PACKET];
    size_t first = item * PACKET;
    uint size = min((uint)PACKET, frame->count - item * PACKET);
    for (uint i = 0; i < 2 * PACKET; i++) degrees[i] = i < 2 * size ? input[2 * first + i] : exact_of_bits(0);
    for (uint i = 0; i < 2 * PACKET; i++) sine_cosine(degrees[i], &sines[i], &cosines[i]);
    for (uint lane = 0; lane < size; lane++) {
        global exact *place = places + (first + lane) * 3;
        place[0] = sines[2 * lane];
        place[1] = exact_multiply(cosines[2 * lane], cosines[2 * lane + 1]);
        place[2] = exact_multiply(cosines[2 * lane], sines[2 * lane + 1]);
    }
}

#endif
