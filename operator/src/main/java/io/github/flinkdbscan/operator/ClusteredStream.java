package io.github.flinkdbscan.operator;

import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * The outputs of {@link Dbscan#cluster}. Each input record ends as one assignment or one rejection, unless a later
 * position of its id supersedes it. Not for users to implement.
 *
 * @param <T> your record type
 */
public interface ClusteredStream<T> {
    /** Your records with their clusters, stamped with the last millisecond of their window. */
    DataStream<Assignment<T>> assignments();

    /** The side output of records that were late or could not be clustered. */
    DataStream<Rejection<T>> rejections();

    /** One record for each key and window that was clustered. */
    DataStream<WindowReport> reports();

    /** One record for each cluster. The stages that make them join the job only if this is called. */
    DataStream<ClusterSummary> summaries();

    /** The tracks that ended. Needs {@link Dbscan.Builder#track}. */
    DataStream<TrackEnd> trackEnds();
}
