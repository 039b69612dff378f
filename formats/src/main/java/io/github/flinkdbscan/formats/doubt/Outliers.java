package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.value.Degrees;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keeps the extremes of any number of records in little memory: the ends of each axis, the periods of time, and the points near a pole or (0, 0). */
final class Outliers {

    private static final int VALUES_AT_AN_END = 6;
    private static final int IDS_OF_A_VALUE = 3;
    private static final long MONTH_MILLIS = Duration.ofDays(30).toMillis();
    private static final long YEAR_MILLIS = 12 * MONTH_MILLIS;

    /** One value of an axis, with how often it came, and up to three of the ids that it came from. */
    static final class Value {
        long count;
        final Set<@Nullable String> ids = new HashSet<>();
    }

    /** Times that no gap of a year parts. */
    record Period(Instant first, Instant last, long count) {}

    /** For each axis, its least and its greatest values. */
    private final List<NavigableMap<Double, Value>> ends = new ArrayList<>();

    /** For each axis, the two values between which any other is not at an end. */
    private double[] inner = {};

    private final NavigableMap<Long, LongSummaryStatistics> months = new TreeMap<>();
    private LongSummaryStatistics month = new LongSummaryStatistics();
    private long lastMonth = Long.MIN_VALUE;
    private long leaps;
    private long points;
    private long polar;
    private long pastPole;
    private long nearZero;
    private long roundZero;

    void add(ReadResult result) {
        if (result instanceof Reading reading) {
            addPosition(reading);
            if (reading.time() != null) {
                addTime(reading.millis());
            }
        } else if (result instanceof ReadFailure failure && failure.diagnosis() == BadRecord.Diagnosis.SWAPPED) {
            pastPole++;
        }
    }

    private void addPosition(Reading reading) {
        double[] position = reading.position();
        points++;
        if (position.length == 2) {
            polar += Degrees.isPolarUnlessSwapped(position) ? 1 : 0;
            nearZero += Degrees.isNearZero(position) ? 1 : 0;
            roundZero += Math.abs(position[0]) + Math.abs(position[1]) <= 1 ? 1 : 0;
        }
        if (ends.isEmpty()) {
            Arrays.stream(position).forEach(unused -> ends.add(new TreeMap<>()));
            inner = new double[2 * position.length];
        }
        for (int axis = 0; axis < position.length; axis++) {
            if (position[axis] <= inner[2 * axis] || position[axis] >= inner[2 * axis + 1]) {
                addToEnd(axis, position[axis], reading.id());
            }
        }
    }

    private void addToEnd(int axis, double coordinate, @Nullable String id) {
        NavigableMap<Double, Value> values = ends.get(axis);
        Value value = values.computeIfAbsent(coordinate + 0.0, unused -> new Value());
        value.count++;
        if (value.ids.size() < IDS_OF_A_VALUE) {
            value.ids.add(id);
        }
        if (values.size() > 2 * VALUES_AT_AN_END) {
            List<Double> keys = List.copyOf(values.keySet());
            values.remove(keys.get(VALUES_AT_AN_END));
            inner[2 * axis] = keys.get(VALUES_AT_AN_END - 1);
            inner[2 * axis + 1] = keys.get(VALUES_AT_AN_END + 1);
        }
    }

    private void addTime(long millis) {
        long number = Math.floorDiv(millis, MONTH_MILLIS);
        if (number != lastMonth) {
            leaps += lastMonth != Long.MIN_VALUE && Math.abs(number - lastMonth) > YEAR_MILLIS / MONTH_MILLIS ? 1 : 0;
            lastMonth = number;
            month = months.computeIfAbsent(number, unused -> new LongSummaryStatistics());
        }
        month.accept(millis);
    }

    /** For each axis, its values if they are few, and otherwise those at its two ends. */
    List<NavigableMap<Double, Value>> ends() {
        return ends;
    }

    /** In the order of time. */
    List<Period> periods() {
        Deque<Period> periods = new ArrayDeque<>();
        for (LongSummaryStatistics times : months.values()) {
            Period next = new Period(
                    Instant.ofEpochMilli(times.getMin()), Instant.ofEpochMilli(times.getMax()), times.getCount());
            if (!periods.isEmpty() && times.getMin() - periods.getLast().last().toEpochMilli() < YEAR_MILLIS) {
                Period earlier = periods.removeLast();
                next = new Period(earlier.first(), next.last(), earlier.count() + next.count());
            }
            periods.add(next);
        }
        return List.copyOf(periods);
    }

    /** Whether the input went back to a period that it had left. */
    boolean arePeriodsMixed() {
        return leaps >= periods().size();
    }

    /** Whether so many points lie near or past a pole that their axes are more likely swapped. */
    boolean areManyPolar() {
        // A record or two past a pole are only rejects.
        return 5 * (polar + pastPole) > 2 * (points + pastPole) && (polar > 0 || pastPole > 2);
    }

    /** How many points lie next to (0, 0), if all others are far from there. Invented positions often spread from the origin. */
    long aloneNearZero() {
        return nearZero == roundZero && nearZero < points ? nearZero : 0;
    }
}
