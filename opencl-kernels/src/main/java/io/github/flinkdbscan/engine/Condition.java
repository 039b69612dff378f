package io.github.flinkdbscan.engine;

import java.io.Serializable;

/**
 * What two points must meet to be neighbours, beside being within eps: their values differ by at most the limit.
 *
 * @param limit the greatest difference, itself included; from 0 to 1e30
 * @param angular whether the values are degrees that wrap, so that 350 and 10 are 20 apart, as are -10 and 370
 */
public record Condition(double limit, boolean angular) implements Serializable {
    /** Refuses a limit outside the stated range. */
    public Condition {
        if (!(limit >= 0 && limit <= 1e30)) {
            throw new IllegalArgumentException("the limit is " + limit + "; it must be a number in 0..1e30");
        }
        limit += 0.0; // -0 is 0
    }

    /** For a time, an altitude or a speed. */
    public static Condition difference(double limit) {
        return new Condition(limit, false);
    }

    /** Whether a record's value is an angle at all. One outside -360..360 is a code for "unknown", as AIS's heading 511 is. */
    public static boolean isAngle(double degrees) {
        return Math.abs(degrees) <= 360;
    }

    /** For a heading. */
    public static Condition angle(double degrees) {
        return new Condition(degrees, true);
    }
}
