package io.github.flinkdbscan.jobs.output;

import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.TrackEnd;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A record of the summaries: a cluster's, or the end of a track, never both. */
public record SummaryOrEnd(
        @Nullable ClusterSummary cluster, @Nullable TrackEnd end) {
    public @Nullable String key() {
        return cluster == null ? ended().key() : cluster.key();
    }

    public long windowStart() {
        return cluster == null ? ended().windowStart() : cluster.windowStart();
    }

    long windowEnd() {
        return cluster == null ? ended().windowEnd() : cluster.windowEnd();
    }

    String track() {
        return cluster == null
                ? ended().track()
                : Objects.requireNonNull(cluster.track()).id();
    }

    String event() {
        return cluster == null
                ? "ended"
                : JsonRecords.word(Objects.requireNonNull(cluster.track()).event());
    }

    @Nullable
    Object of(Function<ClusterSummary, Object> part) {
        return cluster == null ? null : part.apply(cluster);
    }

    TrackEnd ended() {
        return Objects.requireNonNull(end);
    }
}
