package io.github.flinkdbscan.formats.value;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A date and time in any of the usual spellings, read as far as it can be without knowing if day or month comes first. */
public final class WrittenTime {
    /** Which of the first two numbers of 01/02/2024 is the day. */
    public enum Order {
        DAY_FIRST,
        MONTH_FIRST
    }

    private static final int LONGEST = 100;
    private static final Pattern COMPACT =
            Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)[T _]?(\\d\\d)(\\d\\d)(\\d\\d)(?!\\d)");
    private static final Pattern COMPACT_DATE = Pattern.compile("^((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?=[T ]\\d\\d?:)");
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)(?:(?<=\\d)T)?(?<!\\d)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)?(?!\\d)\\s*(?:([ap])(?:\\. ?)?m(?![a-z]{4})\\.?)?"
                    + "\\s*(Z|UTC|GMT)?\\s*(?:([-+])(\\d\\d?):?(\\d\\d)?(?!\\d))?(?:\\s*(\\[[\\w/+-]+]|\\([\\w ]+\\)))?");
    private static final Pattern ZONE = Pattern.compile("\\p{Alpha}+/\\p{Alpha}[\\w/+-]+|\\b\\p{Upper}{3,4}\\b");
    private static final Pattern TOKEN = Pattern.compile("(?i)(\\d+)(?:st|nd|rd|th)?|(\\p{L}+)|([^-/.,:\\s])");

    private final List<String> numbers = new ArrayList<>();
    private int namedMonth;
    private boolean dashed;
    private Duration sinceMidnight = Duration.ZERO;
    private @Nullable ZoneOffset offset;

    /** A region or an abbreviation. It may repeat an offset, which then counts. */
    private @Nullable String zoneName;

    private WrittenTime() {}

    /** Null if the text is not a date. */
    public static @Nullable WrittenTime parse(String written) {
        if (written.length() > LONGEST) {
            return null;
        }
        String text = written.replace('\u202F', ' ').replace('\u00A0', ' ');
        text = COMPACT_DATE
                .matcher(COMPACT.matcher(text).replaceFirst("$1-$2-$3 $4:$5:$6"))
                .replaceFirst("$1-$2-$3");
        WrittenTime time = new WrittenTime();
        Matcher clock = CLOCK.matcher(text);
        if (clock.find()) {
            if (!time.readClock(clock)) {
                return null;
            }
            text = text.substring(0, clock.start()) + " " + time.withoutZone(text.substring(clock.end()));
        }
        return time.readDate(text) ? time : null;
    }

    private boolean readClock(Matcher clock) {
        int hour = Integer.parseInt(clock.group(1));
        int minute = Integer.parseInt(clock.group(2));
        int second = numberOrZero(clock.group(3));
        int offsetHours = numberOrZero(clock.group(8));
        int offsetMinutes = numberOrZero(clock.group(9));
        if (hour > ("a".equalsIgnoreCase(clock.group(5)) ? 12 : minute + second == 0 ? 24 : 23)
                || minute > 59
                || second > 60
                || offsetHours > 17
                || offsetMinutes > 59) {
            return false;
        }
        if (clock.group(5) != null) {
            hour = hour % 12 + (clock.group(5).equalsIgnoreCase("p") ? 12 : 0);
        }
        int nanos = clock.group(4) == null ? 0 : Integer.parseInt((clock.group(4) + "00000000").substring(0, 9));
        sinceMidnight = Duration.ofSeconds(hour * 3600L + minute * 60L + Math.min(second, 59), nanos);
        if (clock.group(6) != null || clock.group(7) != null) {
            offset = ZoneOffset.ofTotalSeconds(
                    ("-".equals(clock.group(7)) ? -60 : 60) * (offsetHours * 60 + offsetMinutes));
        }
        zoneName = clock.group(10) == null
                ? null
                : clock.group(10).substring(1, clock.group(10).length() - 1);
        return offset != null || zoneName == null || Zones.named(zoneName, ZoneOffset.UTC) != null;
    }

    private String withoutZone(String afterClock) {
        for (Matcher name = ZONE.matcher(afterClock); name.find(); ) {
            if (Zones.named(name.group(), ZoneOffset.UTC) != null) {
                zoneName = name.group();
                return afterClock.substring(0, name.start()) + afterClock.substring(name.end());
            }
        }
        return afterClock;
    }

    private boolean readDate(String text) {
        dashed = text.indexOf('-') >= 0;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            String word = token.group().toUpperCase(Locale.ROOT);
            if (token.group(1) != null && token.group(1).length() <= 4) {
                numbers.add(token.group(1));
            } else if (namedMonth == 0 && numberOf(word, Month.values()) > 0) {
                namedMonth = numberOf(word, Month.values());
            } else if (numberOf(word, DayOfWeek.values()) == 0 && !word.equals("AT")) {
                return false;
            }
        }
        return numbers.size() == (namedMonth == 0 ? 3 : 2)
                && (isYearFirst() || numbers.get(numbers.size() - 1).length() % 2 == 0);
    }

    /** Whether the date means different days in the two orders, or is valid in only one. */
    public boolean dependsOnOrder() {
        return isNumericYearLast() && number(0) != number(1);
    }

    public boolean isNumericYearLast() {
        return namedMonth == 0 && !isYearFirst();
    }

    /** Whether the date is like 24-03-04, which is as often written with its year first. */
    public boolean couldHaveYearFirst() {
        return isNumericYearLast()
                && dashed
                && numbers.get(0).length() == 2
                && numbers.get(2).length() == 2
                && number(1) <= 12
                && number(2) <= 31;
    }

    /** The only order in which the date can be read, or null if it is not just one. */
    public @Nullable Order onlyOrder() {
        if (!dependsOnOrder() || (number(0) > 12) == (number(1) > 12) || Math.max(number(0), number(1)) > 31) {
            return null;
        }
        return number(0) > 12 ? Order.DAY_FIRST : Order.MONTH_FIRST;
    }

    /** Throws {@link DateTimeException} if there is no such day. */
    LocalDateTime local(Order order) {
        int last = numbers.size() - 1;
        int year = number(isYearFirst() ? 0 : last);
        if (!isYearFirst() && numbers.get(last).length() == 2) {
            year += year < 69 ? 2000 : 1900;
        }
        int dayAt = isYearFirst() ? last : namedMonth > 0 || order == Order.DAY_FIRST ? 0 : 1;
        int month = namedMonth > 0 ? namedMonth : number(dayAt == 1 ? 0 : 1);
        return LocalDate.of(year, month, number(dayAt)).atStartOfDay().plus(sinceMidnight);
    }

    /** The zone or offset that it names, or null. The user's own zone chooses among an abbreviation's meanings. */
    public @Nullable ZoneId zone(ZoneId own) {
        return offset != null || zoneName == null ? offset : Zones.named(zoneName, own);
    }

    List<Zones.Meaning> meanings(ZoneId own) {
        return offset != null || zoneName == null ? List.of() : Zones.meaningsIn(zoneName, own);
    }

    private boolean isYearFirst() {
        return numbers.get(0).length() == 4;
    }

    private int number(int index) {
        return Integer.parseInt(numbers.get(index));
    }

    private static int numberOrZero(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    /** From 1, for a name or its first three letters or more; 0 for any other word. */
    private static int numberOf(String word, Enum<?>[] named) {
        return IntStream.range(0, named.length)
                        .filter(i -> word.length() >= 3 && named[i].name().startsWith(word))
                        .findFirst()
                        .orElse(-1)
                + 1;
    }
}
