package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.jobs.report.Expectations;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Within;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to cluster. */
final class ClusterFlags {
    private static final int MAX_PARALLELISM = 32_768;

    @Option(
            names = "--window",
            required = true,
            paramLabel = "SIZE",
            description = "Such as 30s, 5m, 6h or 1d; or all, in a replay.")
    private String window = "";

    @Option(
            names = "--eps",
            required = true,
            paramLabel = "DISTANCE",
            description =
                    "The greatest distance between neighbours: 500, 500m or 2km; a plain number for sensor points.")
    private String eps = "";

    @Option(
            names = "--min-points",
            required = true,
            paramLabel = "N",
            description = "The neighbours that make a point core, itself included.")
    private int minPoints;

    @Option(
            names = "--key-settings",
            paramLabel = "FILE",
            description =
                    "A table with the columns key, eps and min_points, for the keys that differ. 'tune' writes one.")
    private @Nullable Path keySettingsFile;

    @Mixin
    private ShapeFlags shape;

    @Option(
            names = "--emit",
            paramLabel = "all|newest|none",
            description =
                    "Write a record for every window that holds it (the default), for the first alone, or write none.")
    private Emit emit = Emit.ALL;

    @Option(names = "--no-borders", description = "DBSCAN*: every point that is not core is noise.")
    private boolean noBorders;

    @Option(names = "--latest-per-id", description = "Cluster only each id's last position in a window.")
    private boolean latestPerId;

    @Mixin
    private AreaFlags areas;

    @Mixin
    private CrowdFlags crowds;

    @Option(
            names = "--tile-size",
            paramLabel = "DISTANCE|auto",
            description = "Spread each window over the subtasks in tiles. The answer is the same.")
    private @Nullable String tileSize;

    @Option(
            names = "--max-points",
            paramLabel = "N",
            description = "Reject a window that has more, or that has a tile with more. Default: 10000000.")
    private @Nullable Integer maxPoints;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description =
                    "Default: the cluster's; in this process 1, or the cores (up to 8; half in a replay) with --key or --tile-size.")
    private @Nullable Integer parallelism;

    @Option(names = "-D", paramLabel = "KEY=VALUE", description = "A Flink setting.")
    private Map<String, String> flinkSettings = new LinkedHashMap<>();

    private @Nullable Map<String, DbscanParameters> keySettings;
    private @Nullable Charset encoding;

    /** Takes that of the input's files, which the table of keys may share. */
    void useEncoding(@Nullable Charset ofInput) {
        encoding = ofInput;
    }

    /** Adds the checks of the input against the keys and areas that {@link #spec} has read. */
    InputOptions checking(InputOptions options) {
        return options.withChecks(options.checks()
                .against(
                        keySettings == null ? Set.of() : keySettings.keySet(),
                        Stream.concat(areas.read().stream(), crowds.zones())
                                .map(AreaFile::boxes)
                                .toList()));
    }

    Expectations expectations(InputOptions options, ClusterSpec spec) {
        return new Expectations(options.checks(), spec.isSet(ClusterOption.ALERT_AFTER), areas.counters());
    }

    /** Throws {@link IllegalArgumentException} for flags that are wrong, or don't go together. */
    ClusterSpec spec(FieldChoice fields, List<Within> conditions, EngineOptions engine) {
        if (parallelism != null && (parallelism < 1 || parallelism > MAX_PARALLELISM)) {
            throw new IllegalArgumentException("--parallelism " + parallelism + " is outside 1.." + MAX_PARALLELISM);
        }
        boolean autoTiles = "auto".equalsIgnoreCase(tileSize);
        double distance = Units.distance("--eps", eps, fields.gps());
        ClusterSpec.Builder spec = shape.spec(window, fields, conditions);
        return crowds.addTo(areas.addTo(spec, fields.gps()), fields.gps())
                .set(ClusterOption.EPS, distance)
                .set(ClusterOption.KEY_SETTINGS, keySettings(fields, distance))
                .set(ClusterOption.MIN_POINTS, minPoints)
                .set(ClusterOption.NO_BORDERS, noBorders)
                .set(ClusterOption.EMIT_NEWEST, emit != Emit.ALL)
                .set(ClusterOption.LATEST_PER_ID, latestPerId)
                .set(ClusterOption.AUTO_TILE_SIZE, autoTiles)
                .set(
                        ClusterOption.TILE_SIZE,
                        tileSize == null || autoTiles
                                ? null
                                : (Double) Units.distance("--tile-size", tileSize, fields.gps()))
                .set(ClusterOption.MAX_POINTS, maxPoints)
                .set(ClusterOption.ENGINE, engine)
                .build();
    }

    private @Nullable Map<String, DbscanParameters> keySettings(FieldChoice fields, double distance) {
        if (keySettingsFile != null && fields.key() == null) {
            throw new IllegalArgumentException("--key-settings needs --key");
        }
        if (keySettingsFile != null && keySettings == null) {
            keySettings = KeySettingsFile.read(
                    keySettingsFile, encoding, fields.gps(), new DbscanParameters(distance, minPoints));
        }
        return keySettings;
    }

    /** The files that these flags read. */
    List<Path> files() {
        return Stream.of(Stream.ofNullable(keySettingsFile).toList(), areas.files(), crowds.files())
                .flatMap(List::stream)
                .toList();
    }

    CrowdFlags crowds() {
        return crowds;
    }

    boolean writesAssignments() {
        return emit != Emit.NONE;
    }

    void warnOfDegrees(ClusterSpec spec) {
        if (spec.space().isGps()
                && spec.parameters().eps() < 1
                && !eps.toLowerCase(Locale.ROOT).endsWith("m")) {
            Usage.note(String.format(
                    Locale.ROOT,
                    "warning: --eps %s looks like degrees, but it is metres; %s degrees are about %.0fm",
                    eps,
                    eps,
                    spec.parameters().eps() * Math.toRadians(Space.EARTH_RADIUS_METRES)));
        }
    }

    /** With --parallelism among them, if it was given. */
    Map<String, String> flinkSettings() {
        Map<String, String> settings = new HashMap<>(flinkSettings);
        if (parallelism != null) {
            settings.put("parallelism.default", parallelism.toString());
        }
        return settings;
    }
}
