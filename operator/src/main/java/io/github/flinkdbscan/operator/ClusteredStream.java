package io.github.flinkdbscan.operator;

import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.types.Either;

/**
 * The outputs of {@link Dbscan#cluster}. Each input record ends as one assignment or one rejection, unless a later
 * position of its id supersedes it, or an area leaves it out. Not for users to implement.
 *
 * @param <T> your record type
 */
public interface ClusteredStream<T> {
    /** Your records with their clusters, stamped with the last millisecond of their window. */
    DataStream<Assignment<T>> assignments();

    /**
     * The side output of records that were late or could not be clustered. If this is never called, a late record counts in Flink's
     * {@code numLateRecordsDropped}, and any other rejection fails the job.
     */
    DataStream<Rejection<T>> rejections();

    /** One record for each key and window that was clustered. */
    DataStream<WindowReport> reports();

    /** One record for each cluster. The stages that make them join the job only if this is called. */
    DataStream<ClusterSummary> summaries();

    /** The tracks that ended. Needs {@link Dbscan.Builder#track}. */
    DataStream<TrackEnd> trackEnds();

    /** The summaries and the ends of tracks as one stream, in which each track's events are in order. Needs {@link Dbscan.Builder#track}. */
    default DataStream<Either<ClusterSummary, TrackEnd>> trackEvents() {
        throw new UnsupportedOperationException("only the result of Dbscan.cluster has track events");
    }

    /**
     * The assignments with their tracks. They wait in a further stage until their window is tracked, which joins the job only if
     * this is called. Needs {@link Dbscan.Builder#track}.
     */
    default DataStream<TrackedAssignment<T>> trackedAssignments() {
        throw new UnsupportedOperationException("only the result of Dbscan.cluster has tracked assignments");
    }

    /** The crowds that have lasted, and their ends. Needs {@link Dbscan.Builder#alertAfter}. */
    default DataStream<Alert> alerts() {
        throw new UnsupportedOperationException("only the result of Dbscan.cluster has alerts");
    }

    /** One record for each key and window, which says how many assignments it has. */
    default DataStream<WindowTotals> totals() {
        throw new UnsupportedOperationException("only the result of Dbscan.cluster has totals");
    }
}
