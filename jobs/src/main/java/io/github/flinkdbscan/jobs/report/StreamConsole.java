package io.github.flinkdbscan.jobs.report;

import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.output.Sources;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells what a stream job is doing: its status now and then, each kind of trouble once, and its totals at the end. */
public final class StreamConsole {
    private static final long FIRST_LOG_MILLIS = 10_000;
    private static final long LOG_PERIOD_MILLIS = 30_000;

    private final Sources sources;
    private final boolean transactional;
    private final Expectations expected;
    private final Set<Object> told = new HashSet<>();
    private Set<String> suspected = Set.of();
    private long nextLog = System.currentTimeMillis() + FIRST_LOG_MILLIS;

    /** Takes the lines that the user has had already, and whether output counts only once it is committed. */
    public StreamConsole(String topic, Set<String> announced, Expectations expected, boolean transactional) {
        this.expected = expected;
        this.transactional = transactional;
        told.add("");
        told.addAll(announced);
        sources = new Sources(topic, List.of());
    }

    public void progress(Report report) {
        tellChoices(report);
        report.rejects(sources).forEach(this::tellOnce);
        // The subtasks report at different moments, so a warning must hold twice running.
        Map<String, String> warnings = report.advice(expected.waitsForAlerts());
        warnings.entrySet().stream()
                .filter(warning -> suspected.contains(warning.getKey()))
                .forEach(warning -> tellOnce(warning.getKey(), warning.getValue()));
        suspected = warnings.keySet();
        if (StatusLine.isTerminal()) {
            StatusLine.show(report.status(written(report)));
        } else if (System.currentTimeMillis() >= nextLog) {
            nextLog = System.currentTimeMillis() + LOG_PERIOD_MILLIS;
            StatusLine.note(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + report.status(written(report)));
        }
    }

    private void tellChoices(Report report) {
        String fields = report.fields().isEmpty() ? "" : "Fields: " + report.fields();
        tellOnce(fields, fields);
        tellOnce(report.timeChoice().describe(), report.timeChoice().describe());
    }

    private void tellOnce(Object kind, String message) {
        if (told.add(kind)) {
            StatusLine.note(message);
        }
    }

    private Report written(Report report) {
        return transactional ? report.checkpointed() : report;
    }

    /** For a run that was stopped. A later stage may still hold windows that were clustered, so only what is on the topics is told. */
    public void stopped(Report report) {
        Report written = written(report);
        tellTotals(written, written.read() + " records in" + written.leftOut() + ", ");
    }

    /** For a run that reached its end. Throws if it has lost records, has rejected too many, or has clustered none. */
    public void end(Report report, String rejectsTopic) throws IOException {
        tellTotals(report, report.read() + " records in: " + report.totals() + ", ");
        report.requireAllAccountedFor();
        if (report.assigned() == 0 && report.rejected() > 0) {
            throw new IOException(report.nothingClustered(sources) + "; the rejects are in '" + rejectsTopic + "'");
        }
        List<Doubt> doubts = report.doubts(expected.checks(), sources);
        if (!doubts.isEmpty()) {
            throw new IOException(
                    doubts.get(0).problem() + ". The output that was written lacks them, and they are in '"
                            + rejectsTopic + "'; to allow that in another run, add --accept rejects");
        }
    }

    private void tellTotals(Report report, String start) {
        tellChoices(report);
        StatusLine.note(start + report.rejected() + " rejected");
        StatusLine.note((transactional ? "Committed " : "Wrote ") + report.written() + ".");
        report.rejects(sources).values().forEach(StatusLine::note);
        report.exclusions(expected.areaCounters()).forEach(StatusLine::note);
        report.advice(expected.waitsForAlerts()).values().forEach(StatusLine::note);
    }
}
