package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.option.ShellWords;
import io.github.flinkdbscan.formats.output.OutputFile;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.jobs.report.Report;
import io.github.flinkdbscan.jobs.tune.Tuning;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code tune}. */
@Command(
        name = "tune",
        description = "Suggests eps from the k-distance curve of sampled windows, and shows what nearby values give.",
        footer = "%nExample:%n  flink-dbscan tune ships.csv --window 5m --min-points 5")
public final class TuneCommand implements Callable<Integer> {

    @Spec
    private CommandSpec spec;

    @Mixin
    private FileFlags files;

    @Option(
            names = "--window",
            paramLabel = "SIZE",
            description = "The window that you will cluster by, which sets the density. Default: all.")
    private @Nullable String window;

    @Option(names = "--min-points", paramLabel = "N", description = "Default: 5.")
    private @Nullable Integer minPoints;

    @Option(names = "--latest-per-id", description = "Only each id's last position in a window.")
    private boolean latestPerId;

    @Option(
            names = "--key-settings",
            paramLabel = "FILE",
            description = "With --key, write each key's eps to this new CSV file, in place of showing them.")
    private @Nullable Path keySettings;

    @Mixin
    private ShapeFlags shape;

    @Mixin
    private InputFlags input;

    @Mixin
    private EngineFlags engineFlags;

    @Override
    public Integer call() throws Exception {
        ClusterSpec asked = Usage.check(
                spec,
                () -> sampling(input.fields()).set(ClusterOption.SCALE, null).build());
        InputOptions options = Usage.check(spec, () -> input.options(asked, files.encoding));
        if (keySettings != null
                && (input.fields().key() == null || !keySettings.toString().matches("(?i).*\\.[ct]sv"))) {
            throw new ParameterException(
                    spec.commandLine(), "--key-settings needs --key, and the name of a .csv or .tsv file to write");
        }
        if (keySettings != null && Files.exists(keySettings)) {
            throw new ParameterException(
                    spec.commandLine(),
                    keySettings
                            + " exists, and tune would replace it with a table of its own; give --key-settings a new name");
        }
        try (Scratch scratch = new Scratch()) {
            try {
                tune(new Inputs(files.paths, scratch.path(), Usage::note).survey(options));
            } catch (IOException e) {
                throw scratch.explained(e);
            }
        }
        return 0;
    }

    private void tune(List<InputFile> inputs) throws IOException {
        FileFlags.raiseDoubts(inputs);
        if (window == null && inputs.get(0).plan().hasTimes()) {
            Usage.note(
                    "warning: the records have times, but without --window they are taken as one window, which needs a smaller eps");
        }
        // An array that was named as the coordinates shows only now how many axes there are to scale.
        ClusterSpec settled =
                Usage.check(spec, () -> sampling(inputs.get(0).plan().fields()).build());
        try (DbscanEngine engine = engineFlags.open(settled.engineSpace())) {
            Tuning tuning = Tuning.of(readings -> read(inputs, readings), settled, engine);
            int least = settled.parameters().minPoints();
            print(tuning);
            if (settled.get(ClusterOption.KEYED)) {
                writeKeys(tuning.epsByKey(), least);
            }
            printNext(tuning, least);
        }
    }

    /** Says what was not read before the tuning can fail for want of it. */
    private static void read(List<InputFile> inputs, Consumer<Reading> readings) throws IOException {
        Report report = Report.ofReading(results -> Ambiguous.raise(FileDoubts.readAll(inputs, results)), readings);
        if (report.filtered() > 0) {
            Usage.note(report.filtered() + " filtered out by --where");
        }
        Sources sources = new Sources(null, inputs.stream().map(InputFile::name).toList());
        report.rejects(sources).values().forEach(Usage::note);
        Ambiguous.raise(report.doubts(inputs.get(0).plan().checks(), sources));
    }

    private void writeKeys(SortedMap<String, BigDecimal> epsByKey, int least) throws IOException {
        if (keySettings != null && !epsByKey.isEmpty()) {
            char delimiter = keySettings.toString().matches("(?i).*\\.tsv") ? '\t' : ',';
            try (OutputFile file = OutputFile.prepare(keySettings)) {
                file.write(out -> KeySettingsFile.write(epsByKey, least, delimiter, out));
                file.commit();
            }
        }
        if (epsByKey.isEmpty()) {
            System.out.println("\nNo key gets an eps of its own: they have too few points each, or are over 10,000."
                    + (keySettings == null ? "" : " So " + keySettings + " is not written."));
        } else if (keySettings != null) {
            System.out.println("\nThe keys with enough points for an eps of their own, " + epsByKey.size()
                    + " in all, are in " + keySettings + ".");
        } else {
            System.out.println("\nFor each key that has enough points (--key-settings FILE saves this table):");
            KeySettingsFile.write(epsByKey, least, ',', System.out);
        }
    }

    /** Eps is what is being looked for, so any will do. */
    private ClusterSpec.Builder sampling(FieldChoice fields) {
        return shape.spec(Objects.requireNonNullElse(window, "all"), fields, input.conditions())
                .set(ClusterOption.EPS, 1.0)
                .set(ClusterOption.MIN_POINTS, Objects.requireNonNullElse(minPoints, 5))
                .set(ClusterOption.LATEST_PER_ID, latestPerId);
    }

    private String unit() {
        return input.isGps() ? "m" : "";
    }

    /** Empty if none is needed, or one was given. */
    private String suggestedScale(Tuning tuning) {
        return !shape.scale().isEmpty()
                ? ""
                : tuning.scale().stream()
                        .map(value ->
                                BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
                        .collect(Collectors.joining(","));
    }

    private void print(Tuning tuning) {
        String unit = unit();
        String scale = suggestedScale(tuning);
        if (!scale.isEmpty()) {
            System.out.println("The axes differ in spread, so eps below is for --scale " + scale
                    + ". If they share a unit, give a scale of ones.");
        }
        System.out.printf(
                Locale.ROOT,
                "Sampled %d points in %d window%s. The knee of their k-distance curve is at %s%s.%n%n",
                tuning.points(),
                tuning.windows(),
                tuning.windows() == 1 ? "" : "s",
                BigDecimal.valueOf(tuning.knee()).round(new MathContext(3)).toPlainString(),
                unit);
        System.out.printf("%12s %9s %9s%n", "eps", "clusters", "noise");
        for (Tuning.Trial trial : tuning.trials()) {
            System.out.printf(
                    Locale.ROOT,
                    "%12s %9d %9d  %5.1f%%%s%n",
                    trial.eps().toPlainString() + unit,
                    trial.clusters(),
                    trial.noise(),
                    100.0 * trial.noise() / tuning.points(),
                    trial.equals(tuning.suggested()) ? "  <- suggested: the cluster count is steadiest here" : "");
        }
    }

    private void printNext(Tuning tuning, int least) {
        String scale = suggestedScale(tuning);
        List<String> next = new ArrayList<>(List.of(Usage.program(), "replay"));
        List<String> given = spec.root().commandLine().getParseResult().originalArgs();
        next.addAll(given.subList(given.indexOf("tune") + 1, given.size()));
        if (keySettings != null && !Files.exists(keySettings)) {
            int flag = next.indexOf("--key-settings");
            if (flag >= 0) {
                next.subList(flag, flag + 2).clear();
            }
            next.removeIf(word -> word.startsWith("--key-settings="));
        }
        next.addAll(window == null ? List.of("--window", "all") : List.of());
        next.addAll(minPoints == null ? List.of("--min-points", String.valueOf(least)) : List.of());
        next.addAll(scale.isEmpty() ? List.of() : List.of("--scale", scale));
        next.addAll(List.of(
                "--eps",
                tuning.suggested().eps().toPlainString() + unit(),
                "--output",
                "clusters.jsonl",
                "--map",
                "clusters.html"));
        System.out.println("\nNext:\n  " + ShellWords.line(next));
    }
}
