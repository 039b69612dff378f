package io.github.flinkdbscan.formats.value;

import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a latitude or longitude: a number, with its hemisphere before or after it, or in degrees, minutes and seconds. */
public enum Degrees {
    LATITUDE("latitude", "north", "south"),
    LONGITUDE("longitude", "east", "west");

    private static final String NUMBER = "\\d{1,3}(?:[.,]\\d{1,20})?";
    private static final Pattern WRITTEN =
            Pattern.compile("(?i)([NSEW])? ?(-)?(" + NUMBER + ")(?:(?:[\u00B0\u00BA] ?| )(?:(" + NUMBER
                    + ")(?:['\u2032] ?| )?(?:(?<![\\d.,])(" + NUMBER + ")(?:\"|''|\u2033)?)?)?)? ?([NSEW])?");

    public final String word;
    private final String positive;
    private final String negative;

    Degrees(String word, String positive, String negative) {
        this.word = word;
        this.positive = positive;
        this.negative = negative;
    }

    public static boolean hasHemisphere(String text) {
        Matcher written = WRITTEN.matcher(text);
        return written.matches() && (written.group(1) == null) != (written.group(6) == null) && !text.matches("\\w+");
    }

    /** Garmin's FIT has 2^31 of these to half a turn. */
    public static double ofSemicircles(double semicircles) {
        return semicircles * 180 / (1L << 31);
    }

    /** Within about a kilometre of (0, 0), where a receiver with no fix ends up after rounding and filtering. */
    public static boolean isNearZero(double[] position) {
        return Math.abs(position[0]) < 0.01 && Math.abs(position[1]) < 0.01;
    }

    /**
     * Whether it lies on Antarctica's inland ice or round the North Pole, where hardly anything is tracked, and would be in the Americas or
     * in Asia with its axes exchanged. The coasts and seas, where birds and ships are, don't count.
     */
    public static boolean isPolarUnlessSwapped(double[] position) {
        boolean inland = position[0] < (position[1] > 35 ? -70 : position[1] > -15 ? -73 : -79);
        return (inland || position[0] > 85) && position[1] > -60 && position[1] < 65;
    }

    /** Such as "S" or "south", for the latitude. */
    public boolean isHemisphere(String text) {
        return names(text, positive) || names(text, negative);
    }

    public double parse(@Nullable String text) throws BadRecord {
        double quick = Decimal.ofFewDigits(text);
        if (!Double.isNaN(quick)) {
            return quick;
        }
        Matcher written = text == null || Decimal.isSimple(text) ? null : WRITTEN.matcher(text.strip());
        if (written == null || !written.matches() || (written.group(1) != null && written.group(6) != null)) {
            return Decimal.EITHER.parse(text, word);
        }
        String hemisphere = written.group(1) == null ? written.group(6) : written.group(1);
        double minutes = part(written.group(4));
        double seconds = part(written.group(5));
        if (minutes >= 60
                || seconds >= 60
                || (written.group(4) != null
                        && hemisphere == null
                        && written.group().matches("[-\\d., ]+"))) {
            return Decimal.EITHER.parse(text, word);
        }
        double degrees = part(written.group(3)) + minutes / 60 + seconds / 3600;
        return in(written.group(2) == null ? degrees : -degrees, hemisphere);
    }

    /** A sign that agrees with the hemisphere is not applied twice. */
    public double in(double degrees, @Nullable String hemisphere) throws BadRecord {
        if (hemisphere == null || (degrees >= 0 && names(hemisphere, positive))) {
            return degrees;
        }
        if (names(hemisphere, negative)) {
            return degrees == 0 ? 0 : -Math.abs(degrees);
        }
        throw hemisphere.isBlank()
                ? BadRecord.missing("the " + word + "'s hemisphere has no value")
                : BadRecord.malformed(
                        "the " + word + " " + degrees + " can't be in the hemisphere " + BadRecord.quote(hemisphere));
    }

    private static boolean names(String text, String direction) {
        return text.equalsIgnoreCase(direction) || text.equalsIgnoreCase(direction.substring(0, 1));
    }

    private static double part(@Nullable String number) {
        return number == null ? 0 : Double.parseDouble(number.replace(',', '.'));
    }
}
