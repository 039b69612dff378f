package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.file.Writers;
import io.github.flinkdbscan.formats.output.OutputFile;
import io.github.flinkdbscan.jobs.capture.Manifest;
import io.github.flinkdbscan.jobs.flink.FullDisk;
import io.github.flinkdbscan.jobs.flink.Scratch;
import io.github.flinkdbscan.jobs.map.TileServer;
import io.github.flinkdbscan.jobs.replay.Replay;
import io.github.flinkdbscan.jobs.replay.ReplayClusters;
import io.github.flinkdbscan.jobs.replay.ReplayInput;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code replay}. */
@Command(
        name = "replay",
        preprocessor = ConfigFlag.class,
        description = "Clusters files, in any time order, or a capture, through the same Flink operator as stream.",
        footer =
                "%nExample:%n  flink-dbscan replay ships.csv --window 5m --eps 500m --min-points 5 --latest-per-id --map ships.html")
public final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private FileFlags files;

    @Mixin
    private ClusterFlags cluster;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description =
                    "The assignments; by default on standard output. JSON Lines, or as the name says: .csv, .tsv, .parquet, .geojson, .gz.")
    private @Nullable Path output;

    @Option(
            names = "--rejects",
            paramLabel = "FILE",
            description = "The records that were not clustered, each with its reason.")
    private @Nullable Path rejects;

    @Option(names = "--summaries", paramLabel = "FILE", description = "One record for each cluster.")
    private @Nullable Path summaries;

    @Option(names = "--alerts", paramLabel = "FILE", description = "The alerts of --alert-after.")
    private @Nullable Path alerts;

    @Option(
            names = "--totals",
            paramLabel = "FILE",
            description = "One record for each window and key, with its counts and settings.")
    private @Nullable Path totals;

    @Option(
            names = "--map",
            paramLabel = "FILE",
            description = "A web page that shows the clusters, and needs no network.")
    private @Nullable Path map;

    @Option(
            names = "--flat",
            description =
                    "Nest nothing in JSON or GeoJSON, give kept fields their types, and name a sensor's axes as the input does.")
    private boolean flat;

    @Mixin
    private SourceFlag source;

    @Mixin
    private MapFlags mapFlags;

    @Mixin
    private InputFlags input;

    @Mixin
    private EngineFlags engine;

    @Mixin
    private CapturedFlags captured;

    @Mixin
    private ExpectFlags expect;

    @Mixin
    private ConfigFlag config;

    private final Map<String, OutputFile> filesByFlag = new LinkedHashMap<>();

    @Override
    public Integer call() throws Exception {
        cluster.useEncoding(files.encoding);
        ClusterSpec asked = Usage.check(spec, () -> cluster.spec(input.fields(), input.conditions(), engine.options()));
        InputOptions options = Usage.check(spec, () -> cluster.checking(input.options(asked, files.encoding)));
        requireSoundOutputs(asked);
        TileServer tiles = Usage.check(spec, mapFlags::tiles);
        cluster.warnOfDegrees(asked);
        try (Scratch scratch = new Scratch()) {
            try (ReplayClusters clusters = new ReplayClusters(asked, cluster.flinkSettings(), scratch.path())) {
                Path assignments = expect.target(output, scratch.path());
                replay(asked, options, tiles, assignments, clusters, scratch.path());
                return expect.judge(assignments, scratch.path());
            } catch (Exception e) {
                throw scratch.explained(withFlag(e));
            }
        }
    }

    private void requireSoundOutputs(ClusterSpec asked) {
        Usage.check(spec, () -> {
            expect.requireSound(output, cluster.writesAssignments());
            Stream.of(output, expect.updated(), rejects, summaries, alerts, totals)
                    .filter(Objects::nonNull)
                    .forEach(Writers::requireWritable);
            return asked;
        });
        require(
                cluster.writesAssignments()
                        || (output == null && map == null && (summaries != null || alerts != null || totals != null)),
                "--emit none writes no assignments, so it needs --summaries, --alerts or --totals, and takes no --output or --map");
        require(
                alerts == null || asked.isSet(ClusterOption.ALERT_AFTER),
                "--alerts needs --alert-after, such as --alert-after 10m");
        require(
                input.isGps()
                        || Stream.of(output, expect.updated(), summaries, alerts)
                                .noneMatch(path -> String.valueOf(path).matches("(?i).*\\.geojson(\\.gz)?")),
                "GeoJSON is for GPS points; name a .jsonl or .csv file for sensor points");
        if (summaries == null && alerts == null && map == null) {
            cluster.crowds().warnThatTheyShowOnlyIn("--summaries, --alerts and --map", cluster.writesAssignments());
        } else if (asked.isSet(ClusterOption.ALERT_AFTER) && alerts == null && map == null) {
            Usage.note("warning: alerts show only in --alerts and --map, and neither is given");
        }
        if (!flat && input.fields().keepsAny() && String.valueOf(output).matches("(?i).*parquet")) {
            Usage.note("Kept fields are text in Parquet; --flat gives them their types.");
        }
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new ParameterException(spec.commandLine(), otherwise);
        }
    }

    private void replay(
            ClusterSpec asked,
            InputOptions options,
            TileServer tiles,
            @Nullable Path assignments,
            ReplayClusters clusters,
            Path scratch)
            throws Exception {
        Inputs inputs = Usage.check(spec, () -> captured.isCapture(files.paths, spec))
                ? null
                : new Inputs(files.paths, scratch, Usage::note);
        refuseToOverwrite(inputs == null ? Manifest.filesIn(files.paths.get(0)) : inputs.paths(), assignments);
        try (OutputFile assignmentsFile = prepared(expect.updated() == null ? "--output" : "--expect", assignments);
                OutputFile rejectsFile = rejects == null ? null : prepared("--rejects", rejects);
                OutputFile summariesFile = summaries == null ? null : prepared("--summaries", summaries);
                OutputFile alertsFile = alerts == null ? null : prepared("--alerts", alerts);
                OutputFile totalsFile = totals == null ? null : prepared("--totals", totals);
                OutputFile mapFile = map == null ? null : prepared("--map", map)) {
            ReplayInput surveyed = inputs == null
                    ? captured.open(files.paths.get(0), options, asked, spec)
                    : new ReplayInput.OfFiles(inputs.survey(options));
            if (surveyed instanceof ReplayInput.OfFiles given) {
                FileFlags.raiseDoubts(given.files());
            }
            cluster.crowds().requireIds(surveyed.plans());
            // An array that was named as the coordinates shows only now how many axes there are.
            FieldChoice fields = surveyed.plans().get(0).fields();
            ClusterSpec settled = cluster.spec(fields, input.conditions(), engine.announceIfNamed(fields.space()));

            new Replay(
                            surveyed,
                            settled,
                            new Replay.Outputs(
                                    cluster.writesAssignments() ? assignmentsFile : null,
                                    rejectsFile,
                                    summariesFile,
                                    alertsFile,
                                    totalsFile,
                                    mapFile,
                                    tiles,
                                    cluster.crowds().zonesToDraw(),
                                    new Replay.Style(source.wanted, flat)),
                            scratch)
                    .run(clusters, cluster.expectations(options, settled), Usage::note);
        }
    }

    private OutputFile prepared(String flag, @Nullable Path path) throws IOException {
        OutputFile file = OutputFile.prepare(path);
        filesByFlag.put(flag, file);
        return file;
    }

    /** A failure to write an output, with its folder and the flag that moves it. */
    private Exception withFlag(Exception failure) {
        return FullDisk.in(failure)
                .flatMap(write -> filesByFlag.entrySet().stream()
                        .filter(file -> file.getValue().hasFailedWith(write))
                        .findFirst()
                        .<Exception>map(file -> new IOException(
                                write.getMessage() + "; make room in "
                                        + (file.getValue().canStartAgain()
                                                ? "the folder " + write.file().getParent()
                                                : "what it leads to")
                                        + ", or name another place with " + file.getKey(),
                                failure)))
                .orElse(failure);
    }

    private void refuseToOverwrite(Collection<Path> inputs, @Nullable Path assignments) throws IOException {
        List<Path> read = new ArrayList<>(inputs);
        read.addAll(cluster.files());
        Stream.concat(expect.read(), Stream.ofNullable(config.file)).forEach(read::add);
        if (files.paths.contains(Path.of("-")) && Files.isRegularFile(Path.of("/dev/stdin"))) {
            read.add(Path.of("/dev/stdin"));
        }
        Set<Path> written = new HashSet<>();
        for (Path path : Stream.of(
                        Objects.requireNonNullElse(assignments, Path.of("-")), rejects, summaries, alerts, totals, map)
                .filter(Objects::nonNull)
                .toList()) {
            for (Path given : Files.isRegularFile(path) ? read : List.<Path>of()) {
                if (Files.isSameFile(path, given)) {
                    throw new ParameterException(
                            spec.commandLine(), path + " is an input, and would be overwritten; name another file");
                }
            }
            boolean device = Files.exists(path) && !Files.isRegularFile(path);
            if (!device && !written.add(OutputFile.resolved(path))) {
                throw new ParameterException(
                        spec.commandLine(),
                        "two outputs would go to " + (path.toString().equals("-") ? "standard output" : path));
            }
        }
    }
}
