package io.github.flinkdbscan.formats.value;

import com.fasterxml.jackson.core.io.NumberInput;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** How an input writes its numbers. */
public enum Decimal {
    /** 1,234.5 or 1234.5. */
    POINT,
    /** 1.234,5 or 1234,5. */
    COMMA,
    /** Either sign is the decimal one and nothing is grouped, as holds for degrees. */
    EITHER,
    /** 1234.5 only, where nothing has shown what a comma means. */
    PLAIN;

    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(16).toArray();
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([ ',\u00A0\u202F]\\d{3})+(\\.\\d*)?");
    private static final Pattern COULD_BE_GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern NOTHING = Pattern.compile("(?i)|n/?a|#n/a|null|none|-|\\\\N");
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf|infinity)");

    /** Whether text is a number in some style. */
    public static boolean isNumber(String text) {
        return POINT.plain(text) != null || COMMA.plain(text) != null;
    }

    /** The style that one number proves, if any: 1,234 proves none. */
    public static Optional<Decimal> provenBy(String text) {
        boolean point = POINT.plain(text) != null;
        return point == (COMMA.plain(text) != null) ? Optional.empty() : Optional.of(point ? POINT : COMMA);
    }

    /** Whether text is blank, or is how some program writes that it has no value. */
    public static boolean isNothing(String text) {
        return NOTHING.matcher(text.strip()).matches();
    }

    public static boolean isAmbiguous(String text) {
        return COULD_BE_GROUPED.matcher(text).matches();
    }

    public double parse(@Nullable String text, String what) throws BadRecord {
        double quick = this == COMMA ? Double.NaN : ofFewDigits(text);
        if (!Double.isNaN(quick)) {
            return quick;
        }
        if (text != null && this != COMMA && isSimple(text)) {
            return NumberInput.parseDouble(text, true);
        }
        return Double.parseDouble(checked(text, what));
    }

    /**
     * A simple number of up to 15 digits, or else NaN. The digits and the power of ten are both exact in float64, so their
     * quotient is rounded as the number itself would be.
     */
    static double ofFewDigits(@Nullable String text) {
        if (text == null || text.isEmpty() || text.length() > POWERS_OF_TEN.length + 1) {
            return Double.NaN;
        }
        int first = text.charAt(0) == '-' ? 1 : 0;
        long digits = 0;
        int point = -1;
        for (int i = first; i < text.length(); i++) {
            char character = text.charAt(i);
            if (character >= '0' && character <= '9') {
                digits = 10 * digits + (character - '0');
            } else if (character == '.' && point < 0) {
                point = i;
            } else {
                return Double.NaN;
            }
        }
        int count = text.length() - first - (point < 0 ? 0 : 1);
        if (count == 0 || count >= POWERS_OF_TEN.length) {
            return Double.NaN;
        }
        double size = digits / POWERS_OF_TEN[point < 0 ? 0 : text.length() - 1 - point];
        return first == 0 ? size : -size;
    }

    /** The number as Java writes one. */
    public String checked(@Nullable String text, String what) throws BadRecord {
        if (text == null || isNothing(text)) {
            throw BadRecord.missing("the " + what + " has no value");
        }
        String plain = plain(text);
        if (plain != null) {
            return plain;
        }
        if (NOT_FINITE.matcher(text.strip()).matches()) {
            throw BadRecord.outOfRange("the " + what + " is " + text.strip() + ", not a finite number");
        }
        throw BadRecord.malformed("the " + what + " " + BadRecord.quote(text) + " is not a number"
                + (isNumber(text) ? " in this input's style; see " + ReadOption.DECIMAL : ""));
    }

    private @Nullable String plain(String written) {
        if (written.length() > 400) {
            return null;
        }
        String text = written.strip().replace('\u2212', '-');
        if (this == COMMA) {
            text = text.replace(',', '\0').replace('.', ',').replace('\0', '.');
        } else if (this == EITHER) {
            text = text.replace(',', '.').replaceFirst("\u00B0$", "");
        }
        if ((this == POINT || this == COMMA) && GROUPED.matcher(text).matches()) {
            text = text.replaceAll("[^-+.\\d]", "");
        }
        return NUMBER.matcher(text).matches() ? text : null;
    }

    /** Digits with an optional minus and point: nearly every number, told without a regular expression. */
    public static boolean isSimple(String text) {
        int points = 0;
        int digits = 0;
        for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
            char character = text.charAt(i);
            if (character >= '0' && character <= '9') {
                digits++;
            } else if (character != '.' || ++points > 1) {
                return false;
            }
        }
        return digits > 0;
    }
}
