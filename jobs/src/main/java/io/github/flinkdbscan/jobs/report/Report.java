package io.github.flinkdbscan.jobs.report;

import io.github.flinkdbscan.formats.option.Checks;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.operator.Total;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a job has made of its input so far, in words, and whether that is a result to rely on. */
public final class Report {
    /** A run may lose one record in this many, or a few, to faults of the input. */
    private static final int ONE_IN = 20;

    private static final int FEW = 5;

    /** Where they are most of the input, fewer are too many. */
    private static final int FEW_OF_A_HANDFUL = 3;

    private final Map<String, Object> accumulators;
    private final InputStats stats;

    /** Takes the job's accumulators. */
    public Report(Map<String, Object> accumulators) {
        this.accumulators = accumulators;
        stats = InputStats.in(accumulators);
    }

    /** Reads an input outside any job, and passes its readings on. */
    public static Report ofReading(Records<ReadResult> input, Consumer<Reading> readings) throws IOException {
        InputStats stats = new InputStats();

        input.forEach(result -> {
            stats.add(result);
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

    /** Why the result can't stand, if so much of the input was rejected that the user must allow it. */
    public List<Doubt> doubts(Checks checks, Sources sources) {
        Map<Reject.Reason, String> lines = rejects(sources);
        long withoutPosition = stats.count(InputStats.WITHOUT_POSITION);
        List<Reject.Reason> faults = List.of(
                Reject.Reason.MALFORMED,
                Reject.Reason.MISSING_FIELD,
                Reject.Reason.OUT_OF_RANGE,
                Reject.Reason.TOO_LARGE);
        // Many feeds have records with no position. Only where nearly all have none is it likely to be somewhere else.
        long unreadable = faults.stream().mapToLong(stats::rejects).sum()
                - (10 * withoutPosition >= 9 * read() ? 0 : withoutPosition);
        String problem = null;
        if (stats.rejects(Reject.Reason.AMBIGUOUS) > 0) {
            problem = lines.get(Reject.Reason.AMBIGUOUS);
        } else if (stats.rejects(Reject.Reason.TOO_LARGE) > stats.count(InputStats.TOO_LONG)) {
            problem = "a window was not clustered: " + lines.get(Reject.Reason.TOO_LARGE);
        } else if (unreadable > (2 * unreadable > read() ? FEW_OF_A_HANDFUL : FEW) && ONE_IN * unreadable > read()) {
            problem = unreadable + " of " + read() + " records can't be read: "
                    + lines.get(Collections.max(faults, Comparator.comparingLong(stats::rejects)));
        }
        return problem != null && checks.raises(Rule.REJECTS) ? List.of(Doubt.of(Rule.REJECTS, problem)) : List.of();
    }

    /** For a run that has clustered nothing: what became of its records. */
    public String nothingClustered(Sources sources) {
        return "no record could be clustered"
                + (filtered() == 0 ? "" : "; --where left out " + filtered())
                + (excluded() == 0
                        ? ""
                        : "; --exclude or --only left out " + excluded() + ". GeoJSON has the longitude first")
                + (stats.rejects(Reject.Reason.NO_FIX) == 0
                        ? ""
                        : "; " + rejects(sources).get(Reject.Reason.NO_FIX)
                                + "; to cluster such records anyway, add --accept no_fix");
    }

    /** A line for each file of areas, with how many records it left out. Takes the name of each one's accumulator. */
    public List<String> exclusions(Map<String, String> counters) {
        return counters.entrySet().stream()
                .map(file -> file.getKey() + " left out " + accumulators.getOrDefault(file.getValue(), 0) + " points"
                        + (stats.isRestored() ? " since the job was restored" : ""))
                .toList();
    }

    /** Advice on the settings, each under a name that stays the same while its figures change. A job that waits for alerts expects no clusters. */
    public Map<String, String> advice(boolean waitsForAlerts) {
        Map<String, String> advice = new LinkedHashMap<>();
        long clusters = total(Total.CLUSTERS);
        if (!waitsForAlerts && windows() > 0 && clusters == 0) {
            advice.put(
                    "noise",
                    "warning: every point is noise; try a larger --eps or a smaller --min-points, or let 'tune' suggest one");
        } else if (!waitsForAlerts
                && total(Total.MOST_CLUSTERS) == 1
                && clusters == windows()
                && 20 * total(Total.NOISE) <= assigned()) {
            advice.put(
                    "one",
                    "Each window is one cluster. For finer ones try a smaller --eps, or let 'tune' suggest one.");
        }
        if (10 * total(Total.REPEAT_CLUSTERS) > clusters) {
            advice.put(
                    "repeats",
                    "At least " + total(Total.REPEAT_CLUSTERS) + " of the " + clusters
                            + " clusters reach --min-points only because one id is in them several times; --latest-per-id counts each id once.");
        }
        stats.delays().advice().ifPresent(late -> advice.put("late", "warning: " + late));
        return advice;
    }

    private Stream<Reject.Reason> reasons() {
        return Arrays.stream(Reject.Reason.values()).filter(reason -> stats.rejects(reason) > 0);
    }

    private long total(Total total) {
        return total.in(accumulators);
    }
}
