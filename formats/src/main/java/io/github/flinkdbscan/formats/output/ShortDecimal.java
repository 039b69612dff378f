package io.github.flinkdbscan.formats.output;

/**
 * Writes a number of up to seven decimals, as nearly every position is, with Java's digits and far sooner. It has at most
 * fourteen digits, and no two such decimals are one double, so none is shorter.
 */
final class ShortDecimal {
    private static final int DECIMALS = 7;
    private static final double UNIT = 1e7;

    /** The number is from {@link #start} to {@link #end}. */
    final char[] characters = new char[2 * DECIMALS + 2];

    int start;
    int end;

    /** Returns false for any other number, and for one that Java writes with an exponent. */
    boolean format(double number) {
        double size = Math.abs(number);
        double units = Math.rint(size * UNIT);
        if (!(size >= 1e-3 && size < UNIT && units / UNIT == size)) {
            return false;
        }
        long digits = (long) units;
        start = characters.length;
        for (int place = 0; place <= DECIMALS || digits > 0; place++, digits /= 10) {
            if (place == DECIMALS) {
                characters[--start] = '.';
            }
            characters[--start] = (char) ('0' + digits % 10);
        }
        if (number < 0) {
            characters[--start] = '-';
        }
        end = characters.length;
        while (characters[end - 1] == '0' && characters[end - 2] != '.') {
            end--;
        }
        return true;
    }
}
