package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ShellWords;
import io.github.flinkdbscan.formats.output.JsonRecords;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An {@link Inspection} for a person to read. */
public final class InspectionText {
    private static final int MOST_FIELDS = 200;
    private static final int LONGEST_EXAMPLE = 80;

    private final List<String> lines = new ArrayList<>();

    private InspectionText() {}

    public static String of(Inspection inspection, boolean gps, NextCommand next) {
        InspectionText text = new InspectionText();
        text.lines.add(inspection.outline().name() + ": " + inspection.outline().format());
        text.addFields(inspection.outline().fields());
        text.addTable(
                "Chosen",
                inspection.chosen().stream()
                        .map(chosen -> List.of(
                                chosen.part(),
                                chosen.fields().isEmpty() ? "(none)" : String.join(", ", chosen.fields()),
                                chosen.why()))
                        .toList());
        JsonRecords json = new JsonRecords(gps);
        text.addTable(
                "First records, as they were read",
                inspection.first().stream()
                        .map(reading -> List.of(new String(json.reading(reading), StandardCharsets.UTF_8)))
                        .toList());
        text.addTable("In all", totals(inspection, gps));
        text.addDoubts(inspection.doubts());
        text.addTable(next.title(), List.of(List.of(ShellWords.line(next.words()))));
        // An input's text must not act on the terminal.
        return text.lines.stream()
                .map(line -> line.replaceAll("\\p{Cc}", "?").stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    private void addFields(Map<String, String> fields) {
        List<List<String>> rows = new ArrayList<>();
        fields.entrySet().stream()
                .limit(MOST_FIELDS)
                .forEach(field -> rows.add(List.of(shortened(field.getKey()), shortened(field.getValue()))));
        if (fields.size() > MOST_FIELDS) {
            rows.add(List.of("...", (fields.size() - MOST_FIELDS) + " more, which --json lists"));
        }
        addTable("Fields, each with an example", rows);
    }

    private static String shortened(String text) {
        return text.length() <= LONGEST_EXAMPLE ? text : text.substring(0, LONGEST_EXAMPLE) + "...";
    }

    private static List<List<String>> totals(Inspection inspection, boolean gps) {
        List<List<String>> rows = new ArrayList<>();
        if (inspection.counts().read() > 0) {
            long filtered = inspection.counts().filtered();
            rows.add(List.of(
                    "records",
                    inspection.usable() + " usable, " + inspection.counts().rejected() + " rejected"
                            + (filtered == 0 ? "" : ", " + filtered + " filtered out by --where")));
        }
        inspection.rejects().values().forEach(line -> rows.add(List.of("", line)));
        Ranges ranges = inspection.ranges();
        if (ranges.earliest != null) {
            rows.add(List.of("time", ranges.earliest + " to " + ranges.latest));
        }
        for (int axis = 0; axis < ranges.axes.size(); axis++) {
            DoubleSummaryStatistics range = ranges.axes.get(axis);
            rows.add(List.of(
                    gps ? List.of("lat", "lon").get(axis) : "axis " + (axis + 1),
                    range.getMin() + " to " + range.getMax()));
        }
        ReportIntervals intervals = inspection.intervals();
        if (intervals.ids() > 0) {
            rows.add(List.of(
                    "ids",
                    intervals.ids()
                            + (intervals.isFull() ? " or more" : "")
                            + intervals
                                    .quantile(0.5)
                                    .map(usual -> "; one reports every " + shown(usual) + " (the median), and within "
                                            + shown(intervals.quantile(0.9).orElseThrow()) + " nine times in ten")
                                    .orElse("; none reports at two times")));
        }
        return rows;
    }

    private static String shown(Duration interval) {
        return interval.toSeconds() < 120
                ? BigDecimal.valueOf(interval.toMillis(), 3)
                                .stripTrailingZeros()
                                .toPlainString() + "s"
                : Duration.ofSeconds(interval.toSeconds())
                        .toString()
                        .substring(2)
                        .toLowerCase(Locale.ROOT);
    }

    private void addDoubts(List<Doubt> doubts) {
        lines.addAll(List.of("", doubts.isEmpty() ? "No doubts." : "Doubts:"));
        for (Doubt doubt : doubts) {
            lines.add("  " + doubt.word()
                    + (doubt.stops() ? ", which stops a run: " : ", which stops a run that needs this field: ")
                    + doubt.problem().lines().findFirst().orElse(""));
            doubt.problem().lines().skip(1).forEach(line -> lines.add("  " + line));
            doubt.remedies().forEach(advice -> lines.add("    " + advice));
        }
    }

    /** Nothing if it has no rows. */
    private void addTable(String title, List<List<String>> rows) {
        if (rows.isEmpty()) {
            return;
        }
        lines.addAll(List.of("", title + ":"));
        int[] widths = new int[rows.get(0).size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        rows.forEach(row -> lines.add(IntStream.range(0, widths.length)
                .mapToObj(column -> "  " + row.get(column)
                        + " ".repeat(widths[column] - row.get(column).length()))
                .collect(Collectors.joining())));
    }
}
