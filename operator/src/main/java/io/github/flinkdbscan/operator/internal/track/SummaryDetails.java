package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.Track;
import io.github.flinkdbscan.operator.internal.area.AreaIndex;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/** Gives a summary what it does not carry between the stages: its track, zone and members. */
public record SummaryDetails(AreaIndex zones, boolean members) implements Serializable {
    public TypeInformation<ClusterSummary> type() {
        return members || !zones.isEmpty() ? Outputs.DETAILED_SUMMARIES : Outputs.SUMMARIES;
    }

    public ClusterSummary of(Trackable cluster, @Nullable Track track) {
        ClusterSummary of = cluster.summary();
        return new ClusterSummary(
                of.key(),
                of.windowStart(),
                of.windowEnd(),
                of.cluster(),
                of.size(),
                of.coreSize(),
                of.distinctIds(),
                of.centroid(),
                of.radius(),
                of.bounds(),
                of.hull(),
                track,
                zones.isEmpty()
                        ? null
                        : zones.nameAt(of.centroid().get(0), of.centroid().get(1)),
                members ? Arrays.stream(cluster.footprint().ids()).sorted().toList() : List.of());
    }
}
