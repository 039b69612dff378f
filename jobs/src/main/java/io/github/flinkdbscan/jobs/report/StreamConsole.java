package io.github.flinkdbscan.jobs.report;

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
    private final Set<String> warned;
    private final Set<Object> told = new HashSet<>();
    private Set<String> suspected = Set.of();
    private long nextLog = System.currentTimeMillis() + FIRST_LOG_MILLIS;

    /** Takes the fields that the user has been told of, if any; the rules that have warned; and whether output counts only once it is committed. */
    public StreamConsole(String topic, String fields, Set<String> warned, boolean transactional) {
        this.warned = warned;
        this.transactional = transactional;
        told.addAll(List.of("", fields));
        sources = new Sources(topic, List.of());
    }

    public void progress(Report report) {
        tellOnce(report.fields(), "Fields: " + report.fields());
        report.rejects(sources).forEach(this::tellOnce);
        // The subtasks report at different moments, so a warning must hold twice running.
        Map<String, String> warnings = report.warnings(warned);
        warnings.keySet().stream()
                .filter(suspected::contains)
                .forEach(name -> tellOnce(name, "warning: " + warnings.get(name)));
        suspected = warnings.keySet();
        if (StatusLine.isTerminal()) {
            StatusLine.show(report.status(written(report)));
        } else if (System.currentTimeMillis() >= nextLog) {
            nextLog = System.currentTimeMillis() + LOG_PERIOD_MILLIS;
            StatusLine.note(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + report.status(written(report)));
        }
    }

    private void tellOnce(Object kind, String message) {
        if (told.add(kind)) {
            StatusLine.note(message);
        }
    }

    private Report written(Report report) {
        return transactional ? report.checkpointed() : report;
    }

    /** For a run that was stopped, and may have emitted more than it could commit. */
    public void stopped(Report report) {
        end(written(report));
    }

    public void end(Report report) {
        tellOnce(report.fields(), "Fields: " + report.fields());
        StatusLine.note(report.read() + " records in: " + report.totals() + ", " + report.rejected() + " rejected");
        report.rejects(sources).values().forEach(StatusLine::note);
        report.warnings(warned).values().forEach(warning -> StatusLine.note("warning: " + warning));
    }

    /** For a run that reached its end. */
    public static void requireOutput(Report report, String rejectsTopic) throws IOException {
        if (report.assigned() == 0 && report.rejected() > 0) {
            throw new IOException("no record could be clustered; the rejects are in '" + rejectsTopic + "'");
        }
    }
}
