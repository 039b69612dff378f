package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.fields.ChosenField;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.jobs.report.Report;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What an input holds, and how a run would read it.
 *
 * @param chosen empty if the fields can't be chosen; the one doubt then says why
 * @param rejects by reason, a line with the count and the first example
 */
public record Inspection(
        InspectedInput.Outline outline,
        List<ChosenField> chosen,
        List<Reading> first,
        Report counts,
        Map<Reject.Reason, String> rejects,
        Ranges ranges,
        ReportIntervals intervals,
        List<Doubt> doubts) {

    private static final int FIRST_RECORDS = 5;

    /** {@code ways} are tried in turn, and the first one's refusal is told if all fail. */
    public static Inspection of(InspectedInput input, List<InputOptions> ways) throws IOException {
        List<IOException> refusals = new ArrayList<>();
        for (InputOptions options : ways) {
            try {
                return of(input.survey(options));
            } catch (IOException e) {
                refusals.add(e);
                // Two times that tie are no reason to do without one.
                if (e.getCause() instanceof Ambiguous) {
                    break;
                }
            }
        }
        InspectedInput.Outline outline;
        try {
            outline = input.outline(ways.get(0));
        } catch (IOException e) {
            throw refusals.get(0);
        }
        return new Inspection(
                outline,
                List.of(),
                List.of(),
                new Report(Map.of()),
                Map.of(),
                new Ranges(),
                new ReportIntervals(),
                List.of(new Doubt(null, true, String.valueOf(refusals.get(0).getMessage()), List.of())));
    }

    private static Inspection of(InspectedInput.Surveyed input) throws IOException {
        List<Reading> first = new ArrayList<>();
        Ranges ranges = new Ranges();
        ReportIntervals intervals = new ReportIntervals();
        List<Doubt> ofWhole = new ArrayList<>();
        Report report =
                Report.ofReading(results -> ofWhole.addAll(input.results().readAll(results)), reading -> {
                    if (first.size() < FIRST_RECORDS) {
                        first.add(reading);
                    }
                    ranges.add(reading);
                    intervals.add(reading);
                });
        List<Doubt> doubts = new ArrayList<>(input.doubts());
        if (doubts.stream().noneMatch(Doubt::stops)) {
            doubts.addAll(ofWhole);
            doubts.addAll(report.doubts(input.plan().checks(), input.sources()));
            if (first.isEmpty() && doubts.isEmpty()) {
                doubts.add(new Doubt(null, true, "no record is left to cluster", List.of()));
            }
        }
        return new Inspection(
                input.outline(),
                input.binding() == null ? List.of() : ChosenField.allOf(input.plan(), input.binding()),
                first,
                report,
                report.rejects(input.sources()),
                ranges,
                intervals,
                doubts);
    }

    /** Whether a run would start, and have something to cluster. */
    public boolean isReady() {
        return !first.isEmpty() && doubts.stream().noneMatch(Doubt::stops);
    }

    long usable() {
        return counts.read() - counts.rejected() - counts.filtered();
    }
}
