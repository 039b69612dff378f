package io.github.flinkdbscan.jobs.report;

import io.github.flinkdbscan.formats.doubt.Rule;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.operator.Total;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a job has made of its input so far, in words, with the classic mistakes that show in it. */
public final class Report {
    private static final int MANY_ZEROS = 10;

    private final Map<String, Object> accumulators;
    private final InputStats stats;

    /** Takes the job's accumulators. */
    public Report(Map<String, Object> accumulators) {
        this.accumulators = accumulators;
        stats = InputStats.in(accumulators);
    }

    /** Reads an input outside any job, and passes its readings on. */
    public static Report ofReading(ReadPlan plan, Records<ReadResult> input, Consumer<Reading> readings)
            throws IOException {
        InputStats stats = new InputStats();
        InputTraits traits = InputTraits.of(plan);
        input.forEach(result -> {
            stats.add(result, traits);
            if (result instanceof ReadFailure failure) {
                stats.add(failure.reject());
            } else if (result instanceof Reading reading) {
                readings.accept(reading);
            }
        });
        return new Report(Map.of("input", stats));
    }

    /** The same as of the last completed checkpoint, which is as far as an exactly-once job has committed its output. */
    public Report checkpointed() {
        Map<String, Object> earlier = new HashMap<>(accumulators);
        for (Total total : Total.values()) {
            earlier.put(
                    total.accumulator(),
                    accumulators.getOrDefault(total.checkpointedAccumulator(), total.in(Map.of())));
        }
        Report report = new Report(earlier);
        report.stats.dropUncheckpointed();
        return report;
    }

    /** With the counts of a task that had finished before the job was restored. */
    Report plus(Map<Total, Long> totals, List<long[]> counts) {
        Map<String, Object> sum = new HashMap<>(accumulators);
        totals.forEach((total, value) -> Stream.of(total.accumulator(), total.checkpointedAccumulator())
                .forEach(name -> sum.merge(
                        name,
                        value,
                        (own, more) -> total.isMaximum() ? Math.max((Long) own, value) : (Long) own + value)));
        InputStats more = new InputStats();
        counts.forEach(more::add);
        more.setCheckpointed(more.counts());
        sum.put("finished-" + sum.size(), more);
        return new Report(sum);
    }

    public long read() {
        return stats.read();
    }

    public long assigned() {
        return total(Total.POINTS);
    }

    /** By --exclude or --only. */
    public long excluded() {
        return total(Total.EXCLUDED);
    }

    /** By --where. */
    public long filtered() {
        return stats.count(InputStats.FILTERED);
    }

    public long rejected() {
        return reasons().mapToLong(stats::rejects).sum();
    }

    /** Empty until a stream has chosen them. */
    String fields() {
        return stats.fields();
    }

    /** The job's delay, as far as its source has told it. */
    public TimeChoice timeChoice() {
        return stats.time();
    }

    /** The records that a stream job has given to its output topics, in words. */
    String written() {
        return stats.describeWritten().isEmpty() ? "0 assignments" : stats.describeWritten();
    }

    /** For a job that has ended. Each record that it read must have been clustered, rejected, or counted as left out. */
    public void requireAllAccountedFor() throws IOException {
        long accounted = total(Total.RECORDS)
                + rejected()
                - stats.rejects(Reject.Reason.LOST)
                + total(Total.SUPERSEDED)
                + excluded()
                + filtered()
                + stats.outsideRange();
        if (stats.coversWholeInput() && accounted != read()) {
            throw new IOException(read() + " records came in, but " + accounted
                    + " were clustered, rejected or left out, so the output can't be trusted;"
                    + " run it again without Flink settings of your own, and report this as a fault");
        }
    }

    public long windows() {
        return total(Total.WINDOWS);
    }

    /** One line, for a stream that is running. What is out, and which window has closed, is taken from {@code written}. */
    public String status(Report written) {
        return String.format(
                        Locale.ROOT,
                        "%,d in, %,d out, %,d rejected",
                        read(),
                        written.stats.written(InputStats.Written.ASSIGNMENTS),
                        rejected())
                + (rejected() == 0
                        ? ""
                        : reasons()
                                .map(reason ->
                                        String.format(Locale.ROOT, "%,d %s", stats.rejects(reason), reason.word()))
                                .collect(Collectors.joining(", ", " (", ")")))
                + String.format(Locale.ROOT, ", lag %,d, ", stats.unread())
                + (written.windows() == 0
                        ? "no window closed yet"
                        : "last window closed " + Instant.ofEpochMilli(written.total(Total.LAST_WINDOW_END)));
    }

    public String totals() {
        return windows() + " windows, " + assigned() + " points, " + total(Total.CLUSTERS) + " clusters, "
                + total(Total.NOISE) + " noise" + leftOut();
    }

    /** The records that were counted and not clustered, each kind after a comma. */
    String leftOut() {
        return (total(Total.SUPERSEDED) == 0 ? "" : ", " + total(Total.SUPERSEDED) + " superseded")
                + (filtered() == 0 ? "" : ", " + filtered() + " filtered out by --where")
                + (excluded() == 0 ? "" : ", " + excluded() + " excluded")
                + (stats.outsideRange() == 0 ? "" : ", " + stats.outsideRange() + " outside --from and --until");
    }

    /** By reason, a line with the count and the first example. */
    public Map<Reject.Reason, String> rejects(Sources sources) {
        Map<Reject.Reason, String> lines = new EnumMap<>(Reject.Reason.class);
        reasons().forEach(reason -> {
            InputStats.Example first = stats.example(reason);
            lines.put(
                    reason,
                    stats.rejects(reason) + " rejected as " + reason.word()
                            + (first == null
                                    ? ""
                                    : "; the first is " + sources.describe(first.origin()) + ": " + first.detail()));
        });
        return lines;
    }

    /**
     * Each under a name that stays the same while its figures change. Some see in the whole input what a {@link Rule} looks for in
     * its sample, and have that rule's name; they are left out if it is among {@code warned}.
     */
    public Map<String, String> warnings(Set<String> warned) {
        Map<String, String> warnings = new LinkedHashMap<>();
        long readings = stats.count(InputStats.READINGS);
        long swapped = stats.count(InputStats.SWAPPED);
        long zeros = stats.count(InputStats.ZEROS);
        long clusters = total(Total.CLUSTERS);
        if (Degrees.lookSwapped(swapped + stats.count(InputStats.POLAR), swapped + readings - zeros)) {
            warnings.put(
                    Rule.SWAPPED.word(),
                    "latitude and longitude look swapped, as many points lie near or past a pole; check --lat and --lon");
        }
        if (zeros >= MANY_ZEROS || 10 * zeros > readings + 10) {
            warnings.put(
                    Rule.NEAR_ZERO.word(),
                    zeros + " points are at (0, 0), which often means no fix; --reject-zero leaves them out");
        }
        if (2 * stats.count(InputStats.EARLY) > readings && !warned.contains(Rule.OTHER_EPOCH.word())) {
            warnings.put(
                    Rule.TIMES_IN_1970.word(),
                    "most times lie in 1970 or soon after, as small numbers are read as seconds from then; check --time and --time-format");
        }
        if (stats.timesThatOccurTwice() > 0) {
            warnings.put(
                    Rule.CLOCK_CHANGE.word(),
                    stats.timesThatOccurTwice()
                            + " times lie in an hour that occurs twice in --time-zone; one with no offset"
                            + " is read as the earlier, so positions an hour apart may share a window");
        }
        if (windows() > 0 && clusters == 0) {
            warnings.put(
                    "noise",
                    "every point is noise; try a larger --eps or a smaller --min-points, or let 'tune' suggest one");
        } else if (total(Total.MOST_CLUSTERS) == 1 && clusters == windows() && 20 * total(Total.NOISE) <= assigned()) {
            warnings.put("one", "each window is one cluster; try a smaller --eps, or let 'tune' suggest one");
        }
        if (10 * total(Total.REPEAT_CLUSTERS) > clusters) {
            warnings.put(
                    "repeats",
                    "at least " + total(Total.REPEAT_CLUSTERS) + " of the " + clusters
                            + " clusters reach --min-points only because one id is in them several times; --latest-per-id counts each id once");
        }
        stats.delays().advice().ifPresent(advice -> warnings.put("late", advice));
        warnings.keySet().removeAll(warned);
        return warnings;
    }

    private Stream<Reject.Reason> reasons() {
        return Arrays.stream(Reject.Reason.values()).filter(reason -> stats.rejects(reason) > 0);
    }

    private long total(Total total) {
        return total.in(accumulators);
    }
}
