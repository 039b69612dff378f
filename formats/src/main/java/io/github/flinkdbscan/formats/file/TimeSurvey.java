package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.value.EpochUnit;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.formats.value.WrittenTime;
import io.github.flinkdbscan.formats.value.WrittenTime.Order;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a file's times show: their unit if they are numbers, and whether the day or the month comes first. */
final class TimeSurvey {
    /** Rows that may disagree with this many for the other order and still be taken for slips. */
    private static final int MAJORITY = 20;

    private final InputFile file;
    private final Map<EpochUnit, Integer> units = new EnumMap<>(EpochUnit.class);
    private final Map<Order, Long> orders = new EnumMap<>(Order.class);
    private @Nullable String undecided;

    private boolean yearLast;
    private boolean allCouldHaveYearFirst = true;

    private int seen;

    /** Reads the whole file if its dates put the year last, and its first rows otherwise. */
    TimeSurvey(InputFile file) throws IOException {
        this.file = file;
        if (file.plan().times().format() == null) {
            file.forEachRow((row, binding) -> {
                Object time = binding.time(row);
                String text = time instanceof Instant ? null : Row.textOf(time);
                if (text != null) {
                    add(text.strip());
                }
                return ++seen < FileSurvey.SAMPLE || yearLast;
            });
        }
    }

    private void add(String text) {
        BigDecimal number = TimeParser.epochNumber(text);
        WrittenTime written = number == null ? WrittenTime.parse(text) : null;
        if (number != null) {

            units.merge(EpochUnit.suggestedBy(number), 1, Integer::sum);

        } else if (written != null && written.isNumericYearLast()) {
            yearLast = true;
            allCouldHaveYearFirst &= written.couldHaveYearFirst();
            Order only = written.onlyOrder();
            if (only != null) {
                orders.merge(only, 1L, Long::sum);
            } else if (undecided == null && written.dependsOnOrder()) {
                undecided = text;
            }
        }
    }

    /** With its times not yet settled. */
    InputFile file() {
        return file;
    }

    /** The order that this file proves, if any. */
    Optional<Order> order() {
        long dayFirst = orders.getOrDefault(Order.DAY_FIRST, 0L);
        long monthFirst = orders.getOrDefault(Order.MONTH_FIRST, 0L);
        return dayFirst > MAJORITY * monthFirst
                ? Optional.of(Order.DAY_FIRST)
                : monthFirst > MAJORITY * dayFirst ? Optional.of(Order.MONTH_FIRST) : Optional.empty();
    }

    /** The file with its times settled. One day's file may borrow the order that the other inputs agree on. */
    InputFile settle(@Nullable Order ofOthers, Consumer<String> notes) throws UnreadableFile {
        if (yearLast && allCouldHaveYearFirst) {
            throw new UnreadableFile(
                    file.name(),
                    "dates like 24-03-04 could have the year first or last; give " + ReadOption.TIME_FORMAT
                            + ", such as 'yy-MM-dd HH:mm:ss' or day-first");
        }
        if (order().isEmpty() && !orders.isEmpty()) {
            throw new UnreadableFile(
                    file.name(), "some dates have the day first and some the month; give " + ReadOption.TIME_FORMAT);
        }
        Order order = order().orElse(ofOthers);
        if (order == null && undecided != null) {
            throw new UnreadableFile(
                    file.name(),
                    "no date shows whether " + BadRecord.quote(undecided) + " has the day or the month first; give "
                            + ReadOption.TIME_FORMAT
                            + " day-first, month-first, or a pattern such as 'dd/MM/yyyy HH:mm:ss'");
        }

        EpochUnit unit = units.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(null);
        if (yearLast && order != null) {
            notes.accept(file.name() + ": dates have the " + (order == Order.DAY_FIRST ? "day" : "month") + " first");
        }
        TimeStyle given = file.plan().times();
        return file.with(file.plan().withTimes(new TimeStyle(given.format(), given.zone(), order, unit)));
    }
}
