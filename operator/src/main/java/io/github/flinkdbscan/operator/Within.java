package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.Condition;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Condition} on the value of this name.
 *
 * @param name what the value is called in messages and output; {@link #TIME} for the event time, in milliseconds
 * @param condition how far the values of two neighbours may differ
 */
public record Within(String name, Condition condition) implements Serializable {
    /** The name of the event time. */
    public static final String TIME = "time";

    private static final Pattern FORM = Pattern.compile(
            "(.+)=\\s*((?:\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})(?:[eE][-+]?\\d{1,3})?)\\s*([a-zA-Z\u00B0]*)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

    /** Refuses a blank name. */
    public Within {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a condition needs the name of its value");
        }
    }

    /**
     * Reads {@code time=120s}, {@code COG=30deg} or {@code SOG=2}.
     *
     * @param isTime says which names are times, whose limits are durations and become milliseconds
     */
    public static Within parse(String text, Predicate<String> isTime) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a name and a limit from 0, such as time=120s, COG=30deg or SOG=2");
        }
        String name = parts.group(1).strip();
        BigDecimal limit = new BigDecimal(parts.group(2));
        String unit = parts.group(3).toLowerCase(Locale.ROOT);
        if (isTime.test(name)) {
            Long millis = unit.isEmpty() && limit.signum() == 0 ? Long.valueOf(1) : MILLIS.get(unit);
            if (millis == null) {
                throw new IllegalArgumentException("'" + text + "' needs a duration, such as 90s or 2m");
            }
            return new Within(
                    name,
                    Condition.difference(
                            limit.multiply(BigDecimal.valueOf(millis)).doubleValue()));
        }
        if (!unit.matches("|deg|\u00B0")) {
            throw new IllegalArgumentException("'" + text + "' has the unit '" + unit + "', which only a time can have;"
                    + " give a plain number in the unit of '" + name + "', or deg for an angle");
        }
        return new Within(name, new Condition(limit.doubleValue(), !unit.isEmpty()));
    }

    /** Why a record with this value can't be clustered, as a sentence, or null if it can. */
    public @Nullable String problemWith(double value) {
        if (!Double.isFinite(value)) {
            return "'" + name + "' is " + value + ", not a finite number";
        }
        return condition.angular() && !Condition.isAngle(value)
                ? "the angle '" + name + "' is " + value + ", which is outside -360..360 and so stands for none"
                : null;
    }

    /** Whether its value is the event time. */
    public boolean isTime() {
        return name.equals(TIME);
    }
}
