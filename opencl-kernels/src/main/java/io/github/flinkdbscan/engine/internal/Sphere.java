package io.github.flinkdbscan.engine.internal;

import io.github.flinkdbscan.engine.Space;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * GPS points as unit vectors, and eps as a chord.
 *
 * <p>Sine and cosine are series in plain float64 operations, because no two maths libraries agree in the last bit.
 * {@code sphere.cl} takes the same steps with the same constants. The polar axis comes first, so that the first
 * coordinate rises with latitude.
 */
public final class Sphere {
    public static final double RADIUS_METRES = Space.EARTH_RADIUS_METRES;
    public static final double METRES_PER_DEGREE = Math.toRadians(RADIUS_METRES);

    private static final double DEGREE = Math.PI / 180;
    private static final int TERMS = 9;
    private static final double[] SINE_TERMS = taylorTerms(1);
    private static final double[] COSINE_TERMS = taylorTerms(0);

    private Sphere() {}

    /** The chord of an arc, or more than the diameter once the arc reaches every point. */
    public static double chord(double metres) {
        double angle = metres / RADIUS_METRES;
        return angle >= Math.PI ? 3 : 2 * StrictMath.sin(angle / 2);
    }

    public static void project(double lat, double lon, double[] vectors, int offset) {
        sineCosine(lon, vectors, offset);
        double sinLon = vectors[offset];
        double cosLon = vectors[offset + 1];
        sineCosine(lat, vectors, offset);
        double cosLat = vectors[offset + 1];
        vectors[offset + 1] = cosLat * cosLon;
        vectors[offset + 2] = cosLat * sinLon;
    }

    /** The constants as OpenCL C, in bits so that a device with no float64 can read them. */
    public static String kernelConstants() {
        return "#define SERIES_TERMS " + TERMS + "\n"
                + define("DEGREE_BITS", DEGREE)
                + define("RIGHT_ANGLE_BITS", -180, -90, 0, 90, 180, 270, 360)
                + define("SINE_TERM_BITS", SINE_TERMS)
                + define("COSINE_TERM_BITS", COSINE_TERMS);
    }

    private static void sineCosine(double degrees, double[] out, int offset) {
        int quarter = (int) (((float) degrees + 225f) * 0x1.6c16c2p-7f);
        double angle = (degrees - (quarter - 2) * 90) * DEGREE;
        double square = angle * angle;
        double s = SINE_TERMS[0];
        double c = COSINE_TERMS[0];
        for (int term = 1; term < TERMS; term++) {
            s = s * square + SINE_TERMS[term];
            c = c * square + COSINE_TERMS[term];
        }
        s *= angle;
        double sign = (quarter & 2) != 0 ? 1 : -1;
        out[offset] = sign * ((quarter & 1) != 0 ? c : s);
        out[offset + 1] = sign * ((quarter & 1) != 0 ? -s : c);
    }

    /** Highest power first. Nine terms are good to a unit in the last place within 45 degrees. */
    private static double[] taylorTerms(int lowestPower) {
        double[] terms = new double[TERMS];
        double factorial = 1;
        for (int term = 0; term < TERMS; term++) {
            terms[TERMS - 1 - term] = (term % 2 == 0 ? 1 : -1) / factorial;
            int power = lowestPower + 2 * term;
            factorial *= (power + 1.0) * (power + 2.0);
        }
        return terms;
    }

    private static String define(String name, double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> "0x" + Long.toHexString(Double.doubleToRawLongBits(value)) + "UL")
                .collect(Collectors.joining(", ", "#define " + name + " ", "\n"));
    }
}
