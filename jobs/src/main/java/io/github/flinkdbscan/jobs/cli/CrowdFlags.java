package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Tracking;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that follow clusters through time, and say more of them. */
final class CrowdFlags {

    static final String ZONE_NAME = "The property that names the zones. Default: name, or another where that is plain.";

    @Option(
            names = "--track",
            paramLabel = "ids|space",
            description = "Follow clusters from window to window, in the assignments and summaries.")
    private @Nullable Tracking tracking;

    @Option(
            names = "--track-gap",
            paramLabel = "DURATION",
            description = "A track that is missing for up to this long goes on. Default: 0.")
    private @Nullable String gap;

    @Option(
            names = "--alert-after",
            paramLabel = "DURATION",
            description = "Raise an alert for a track that has lasted this long, and clear it when the crowd is over.")
    private @Nullable String alertAfter;

    @Option(
            names = "--alert-size",
            paramLabel = "N",
            description = "Raise it only once the cluster also has this many members.")
    private @Nullable Integer alertSize;

    @Option(names = "--members", description = "List each cluster's ids in its summary and alerts.")
    private boolean members;

    @Option(
            names = "--zones",
            paramLabel = "FILE",
            description = "Named GeoJSON polygons. A summary or alert names the one that holds its centroid.")
    private @Nullable Path zonesFile;

    @Option(names = "--zone-name", paramLabel = "PROPERTY", description = ZONE_NAME)
    private @Nullable String zoneName;

    private @Nullable AreaFile zones;

    ClusterSpec.Builder addTo(ClusterSpec.Builder spec, boolean gps) {
        require(
                tracking != null || (gap == null && alertAfter == null),
                (gap == null ? "--alert-after" : "--track-gap") + " needs --track ids or --track space");
        require(alertSize == null || alertAfter != null, "--alert-size needs --alert-after, which may be 0");
        require(alertSize == null || alertSize >= 1, "--alert-size must be at least 1");
        require(zoneName == null || zonesFile != null, "--zone-name needs --zones");
        require(zonesFile == null || gps, "--zones is for GPS points");
        return spec.set(ClusterOption.TRACK, tracking)
                .set(ClusterOption.TRACK_GAP, gap == null ? null : Units.duration("--track-gap", gap))
                .set(ClusterOption.ALERT_AFTER, alertAfter == null ? null : Units.duration("--alert-after", alertAfter))
                .set(ClusterOption.ALERT_SIZE, alertSize)
                .set(ClusterOption.MEMBERS, members)
                .set(
                        ClusterOption.ZONES,
                        zones().findFirst().map(AreaFile::areas).orElse(null));
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    List<NamedPolygon> zonesToDraw() {
        return zones().flatMap(file -> file.polygons().stream()).toList();
    }

    Stream<AreaFile> zones() {
        if (zones == null && zonesFile != null) {
            zones = AreaFile.readZones(zonesFile, zoneName);
        }
        return Stream.ofNullable(zones);
    }

    /** A topic that is still empty has not shown whether it has any. */
    void requireIds(List<ReadPlan> inputs) throws IOException {
        if (members && inputs.stream().noneMatch(plan -> plan.found() == null || plan.hasIds())) {
            throw new IOException("--members lists ids, and no field looks like one; name it with --id");
        }
    }

    void warnThatTheyShowOnlyIn(String outputs, boolean writesAssignments) {
        boolean tracks = tracking != null && !writesAssignments;
        if (tracks || members || zonesFile != null) {
            Usage.note("warning: " + (tracks ? "tracks" : members ? "members" : "zones") + " show only in " + outputs
                    + ", and none is given");
        }
    }

    List<Path> files() {
        return Stream.ofNullable(zonesFile).toList();
    }
}
