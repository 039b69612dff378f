package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.output.OutputFile;
import io.github.flinkdbscan.formats.output.ResultWriter;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.output.WriteFailure;
import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.jobs.map.TileServer;
import io.github.flinkdbscan.jobs.report.Expectations;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.tune.Spreads;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.TrackedAssignment;
import io.github.flinkdbscan.operator.Windows;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkGeneratorSupplier;
import org.jspecify.annotations.Nullable;

/** Runs an input, in any time order, through the pipeline, and writes the results. */
public final class Replay {
    /** Where the results go. Each that is null is not written. */
    public record Outputs(
            @Nullable OutputFile assignments,
            @Nullable OutputFile rejects,
            @Nullable OutputFile summaries,
            @Nullable OutputFile alerts,
            @Nullable OutputFile totals,
            @Nullable OutputFile map,
            TileServer tiles,
            List<NamedPolygon> zones,
            Style style) {}

    /**
     * How the records look.
     *
     * @param flat with nothing nested, kept fields of their own types, and the input's names for a sensor's axes
     */
    public record Style(boolean withSource, boolean flat) {}

    private record Finished(
            ReplayJob job,
            ResultFiles files,
            Report report,
            @Nullable Path assignments) {}

    private final ReplayInput input;
    private final ClusterSpec spec;
    private final Outputs outputs;
    private final Path scratch;
    private final Sources sources;

    public Replay(ReplayInput input, ClusterSpec spec, Outputs outputs, Path scratch) {
        this.input = input;
        this.spec = spec;
        this.outputs = outputs;
        this.scratch = scratch;
        sources = input.sources();
    }

    /** Throws, having published only the rejects, if the result can't stand. */
    public void run(ReplayClusters clusters, Expectations expected, Consumer<String> notes) throws Exception {
        Finished finished = runToTheEnd(clusters);
        Report report = finished.report;
        report.requireAllAccountedFor();
        List<Doubt> doubts = report.doubts(input.plans().get(0).checks(), sources);
        boolean stands = doubts.isEmpty() && report.assigned() > 0;
        write(finished, stands);
        if (!stands) {
            tellRejects(report, notes);
            throw new IOException(Stream.concat(
                            Stream.of(report.nothingClustered(sources)).filter(unused -> report.assigned() == 0),
                            doubts.stream().map(Doubt::message))
                    .collect(Collectors.joining("; ")));
        }
        notes.accept(report.totals()
                + finished.job.windowsByDevice.entrySet().stream()
                        .map(device -> device.getValue() + " on " + device.getKey())
                        .collect(Collectors.joining(", ", " (", ")")));
        report.exclusions(expected.areaCounters()).forEach(notes);
        if (spec.isSet(ClusterOption.ALERT_AFTER) && (outputs.alerts() != null || outputs.map() != null)) {
            notes.accept(finished.job.raised + (finished.job.raised.get() == 1 ? " alert" : " alerts") + " raised");
        }
        tellRejects(report, notes);
        report.advice(expected.waitsForAlerts()).values().forEach(notes);
        Set<String> unused = finished.job.unusedKeys;
        if (!unused.isEmpty()) {
            notes.accept("No window has " + unused.size() + " of the keys in --key-settings, such as "
                    + BadRecord.quote(unused.iterator().next()));
        }
        if (input instanceof ReplayInput.OfFiles given) {
            Spreads.advice(given.files().get(0), spec.get(ClusterOption.SCALE)).ifPresent(notes);
        }
    }

    private void tellRejects(Report report, Consumer<String> notes) {
        report.rejects(sources).values().forEach(notes);
        if (report.rejected() > 0 && outputs.rejects() == null) {
            notes.accept("--rejects FILE keeps the rejected records.");
        }
    }

    /** Each misjudgement of {@link SpeculativeWatermarks} rules out its cause, so there are at most three attempts. */
    private Finished runToTheEnd(ReplayClusters clusters) throws Exception {
        long heapBytes = Runtime.getRuntime().maxMemory() / ReplayJob.HEAP_SHARE;

        Windows windows = spec.windows();
        boolean allFits = input.estimatedBytes() < heapBytes;
        boolean inOrder = !windows.isAll();
        boolean onHeap = allFits || inOrder;
        while (true) {
            boolean closes = inOrder;
            long mostBytes = onHeap && !allFits ? heapBytes : Long.MAX_VALUE;
            try {
                return attempt(clusters, onHeap, context -> new SpeculativeWatermarks(windows, closes, mostBytes));
            } catch (Exception e) {
                inOrder &= !SpeculativeWatermarks.Misjudged.in(e).orElseThrow(() -> e).outOfOrder;
                onHeap = allFits;
            }
        }
    }

    private Finished attempt(
            ReplayClusters clusters, boolean onHeap, WatermarkGeneratorSupplier<ReadResult> speculation)
            throws Exception {
        ReplayJob job = new ReplayJob(input, spec, outputs, scratch);
        OutputFile target = outputs.assignments();
        ResultFiles files = new ResultFiles(job, input, spec, outputs);
        if (target == null || !files.canStream(target)) {
            return new Finished(job, files, job.run(clusters.next(onHeap), speculation, null), null);
        }
        // What has gone down a pipe can't be taken back, so it waits in a file.
        Path waiting = target.canStartAgain() ? null : scratch.resolve("assignments");
        try (OutputStream out = waiting == null
                ? target.open()
                : new BufferedOutputStream(WriteFailure.open(waiting, waiting), 1 << 16)) {
            ResultWriter<TrackedAssignment<Reading>> writer = files.openAssignments(target, out);
            return new Finished(job, files, job.run(clusters.next(onHeap), speculation, writer), waiting);
        }
    }

    /** All are written before any is moved into place. */
    private void write(Finished finished, boolean withResults) throws IOException {
        ResultFiles files = finished.files;
        List<OutputFile> written = new ArrayList<>();
        write(outputs.rejects(), files::writeRejects, written);
        if (withResults) {
            write(outputs.summaries(), files::writeSummaries, written);
            write(outputs.alerts(), files::writeAlerts, written);
            write(outputs.totals(), files::writeTotals, written);
            write(outputs.map(), files::writeMap, written);
            write(
                    outputs.assignments(),
                    file -> {
                        Path waiting = finished.assignments;
                        if (!files.canStream(file)) {
                            files.writeAssignments(file);
                        } else if (waiting != null) {
                            file.write(out -> Files.copy(waiting, out));
                        }
                    },
                    written);
        }
        for (OutputFile file : written) {
            file.commit();
        }
    }

    private static void write(@Nullable OutputFile file, Sorted.Visitor<OutputFile> writer, List<OutputFile> written)
            throws IOException {
        if (file != null) {
            writer.accept(file);
            written.add(file);
        }
    }
}
