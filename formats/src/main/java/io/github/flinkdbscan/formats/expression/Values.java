package io.github.flinkdbscan.formats.expression;

import dev.cel.common.values.NullValue;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What values mean beside each other. A value is a {@link Cell}, a String that is surely text, a Long, Double, Boolean, Instant,
 * Duration or List, or {@link #NOTHING}. Not thread-safe.
 */
final class Values {
    static final Object NOTHING = NullValue.NULL_VALUE;

    private static final Pattern YES = Pattern.compile("(?i)true|t|yes|y|1(\\.0*)?");
    private static final Pattern NO = Pattern.compile("(?i)false|f|no|n|0(\\.0*)?");
    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d{1,19}");

    private final Decimal decimal;
    private final TimeStyle style;
    private final TimeParser ofCells;
    private final TimeParser ofConstants;

    Values(Decimal decimal, TimeStyle style) {
        this.decimal = decimal;
        this.style = style;
        ofCells = new TimeParser(style);
        ofConstants = new TimeParser(TimeStyle.in(style.zone()));
    }

    ZoneId zone() {
        return style.zone();
    }

    static boolean isNothing(Object value) {
        return value == NOTHING || (value instanceof Cell cell && Decimal.isNothing(cell.text()));
    }

    static String text(Object value) {
        return value == NOTHING
                ? ""
                : value instanceof Double number
                        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                        : value.toString();
    }

    static long size(Object value) {
        String text = value instanceof List ? "" : text(value);
        return value instanceof List<?> list ? list.size() : text.codePointCount(0, text.length());
    }

    static boolean truth(Object value) throws BadRecord {
        Boolean truth = truthIn(value);
        if (truth == null) {
            throw isNot(value, "true or false");
        }
        return truth;
    }

    private static @Nullable Boolean truthIn(Object value) {
        if (value instanceof Boolean truth) {
            return truth;
        }
        String text = text(value).strip();
        return YES.matcher(text).matches() ? Boolean.TRUE : NO.matcher(text).matches() ? Boolean.FALSE : null;
    }

    Number number(Object value) throws BadRecord {
        Number number = numberIn(value);
        if (number == null) {
            throw isNot(value, "a number");
        }
        return number;
    }

    private @Nullable Number numberIn(Object value) throws BadRecord {
        if (value instanceof Long whole) {
            return whole;
        }
        if (value instanceof Number number) {
            return Arithmetic.finite(number.doubleValue());
        }
        if (!(value instanceof Cell || value instanceof String)) {
            return null;
        }
        String text = value.toString();
        if (decimal != Decimal.COMMA && text.indexOf('.') >= 0 && Decimal.isSimple(text)) {
            return Arithmetic.finite(Decimal.PLAIN.parse(text, "value"));
        }
        text = text.strip();
        if (WHOLE.matcher(text).matches() && (text.length() < 19 || new BigInteger(text).bitLength() < Long.SIZE)) {
            return Long.parseLong(text);
        }
        if (!Decimal.isNumber(text)) {
            return null;
        }
        // Where nothing has shown the input's decimal sign, a number may show its own.
        Decimal sign = decimal == Decimal.PLAIN || value instanceof String
                ? Decimal.provenBy(text).orElse(Decimal.PLAIN)
                : decimal;
        return Arithmetic.finite(sign.parse(text, "value"));
    }

    long whole(Object value, RoundingMode mode) throws BadRecord {
        Number number = value instanceof Instant time ? (Number) time.getEpochSecond() : number(value);
        if (number instanceof Long whole) {
            return whole;
        }
        if (Math.abs(number.doubleValue()) > 9.2e18) {
            throw BadRecord.outOfRange(number + " is too large for a whole number");
        }
        return BigDecimal.valueOf(number.doubleValue()).setScale(0, mode).longValue();
    }

    Instant time(Object value) throws BadRecord {
        if (isNothing(value)) {
            throw isNot(value, "a time");
        }
        return value instanceof Instant time
                ? time
                : (value instanceof String ? ofConstants : ofCells).parse(text(value));
    }

    /** The same, for a time that is local to this zone. */
    Instant time(Object value, ZoneId zone) throws BadRecord {
        return value instanceof Instant || isNothing(value)
                ? time(value)
                : new TimeParser(style.withZone(zone)).parse(text(value));
    }

    /** Beside text in quotes a field is text, so '007' is not 7; beside a number it is a number. */
    boolean areEqual(Object a, Object b) throws BadRecord {
        if (a == NOTHING || b == NOTHING) {
            return isNothing(a) == isNothing(b) || "".equals(a) || "".equals(b);
        }
        if (a instanceof Instant || b instanceof Instant) {
            return compare(a, b) == 0;
        }
        if (a instanceof Boolean || b instanceof Boolean) {
            return Objects.equals(truthIn(a), truthIn(b));
        }
        if (!(a instanceof String || b instanceof String) || a instanceof Number || b instanceof Number) {
            Number x = numberIn(a);
            Number y = numberIn(b);
            if (x != null && y != null) {
                return Arithmetic.compare(x, y) == 0;
            }
        }
        return text(a).equals(text(b));
    }

    int compare(Object a, Object b) throws BadRecord {
        if (a instanceof Instant || b instanceof Instant) {
            return time(a).compareTo(time(b));
        }
        if (a instanceof Duration x && b instanceof Duration y) {
            return x.compareTo(y);
        }
        // Beside text in quotes a field is text, as it is for equality.
        boolean quoted = (a instanceof String || b instanceof String) && isText(a) && isText(b);
        return quoted || (isWords(a) && isWords(b))
                ? text(a).compareTo(text(b))
                : Arithmetic.compare(number(a), number(b));
    }

    private static boolean isText(Object value) {
        return value instanceof String
                || (value instanceof Cell cell && !cell.text().isEmpty());
    }

    private boolean isWords(Object value) throws BadRecord {
        return (value instanceof String || value instanceof Cell) && !isNothing(value) && numberIn(value) == null;
    }

    boolean isAmong(Object value, Object list) throws BadRecord {
        for (Object element : list == NOTHING ? List.of() : list(list)) {
            if (areEqual(value, element)) {
                return true;
            }
        }
        return false;
    }

    /** A part of text is read as a field is, so that it may be a number. */
    Object element(Object list, Object index) throws BadRecord {
        List<?> elements = list(list);
        long at = whole(index, RoundingMode.DOWN);
        if (at < 0 || at >= elements.size()) {
            throw BadRecord.missing("a list of " + elements.size() + " has no element " + at);
        }
        Object element = elements.get((int) at);
        return element instanceof String text ? new Cell(text) : element;
    }

    private static List<?> list(Object value) throws BadRecord {
        if (value instanceof List<?> list) {
            return list;
        }
        throw isNot(value, "a list");
    }

    Object plus(Object a, Object b) throws BadRecord {
        if (a instanceof String || b instanceof String) {
            String joined = text(a) + text(b);
            if (joined.length() > Limits.RECORD_BYTES) {
                throw Limits.recordTooLong();
            }
            return joined;
        }
        if (b instanceof Duration span) {
            return a instanceof Duration other ? other.plus(span) : time(a).plus(span);
        }
        if (a instanceof Duration span) {
            return time(b).plus(span);
        }
        if (isWords(a) && isWords(b)) {
            // To join them would give some records a sum and others text.
            throw BadRecord.malformed(
                    BadRecord.quote(text(a)) + " is not a number; to join two fields as text, write string(a) + b");
        }
        return Arithmetic.plus(number(a), number(b));
    }

    Object minus(Object a, Object b) throws BadRecord {
        if (b instanceof Duration span) {
            return plus(a, span.negated());
        }
        return a instanceof Instant || b instanceof Instant
                ? Duration.between(time(b), time(a))
                : Arithmetic.minus(number(a), number(b));
    }

    private static BadRecord isNot(Object value, String what) {
        return isNothing(value)
                ? BadRecord.missing("it needs " + what + " where there is no value; has(FIELD) tests for one")
                : BadRecord.malformed(BadRecord.quote(text(value)) + " is not " + what);
    }
}
