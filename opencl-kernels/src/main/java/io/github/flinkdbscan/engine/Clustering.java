package io.github.flinkdbscan.engine;

/** The answer for one batch, by each point's place in it. Not for users to implement. */
public interface Clustering {
    /** The cluster of a noise point. */
    int NOISE = -1;

    /** A point's cluster, or {@link #NOISE}. Clusters count from 0 in the order of their smallest core points. */
    int cluster(int point);

    /** What a point is to its cluster. */
    Role role(int point);

    /** How many clusters there are. */
    int clusterCount();

    /** How many points are noise. */
    int noiseCount();

    /** The name of the device that did the work, or {@code JVM}. */
    String device();
}
