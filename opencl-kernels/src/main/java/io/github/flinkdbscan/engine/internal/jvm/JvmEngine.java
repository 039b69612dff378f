package io.github.flinkdbscan.engine.internal.jvm;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.Linking;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.PhaseListener.Phase;

/** The kernels' method in plain Java and float64, on the common fork-join pool. */
public final class JvmEngine implements Engine {
    public static final String NAME = "JVM";

    /** The most points of a batch that needs no tree. */
    public static final int TINY = Long.SIZE;

    private final Algorithm algorithm;
    private final Linking firstLinking;

    public JvmEngine(Algorithm algorithm) {
        this(algorithm, Linking.PLAIN);
    }

    public JvmEngine(Algorithm algorithm, Linking firstLinking) {
        this.firstLinking = firstLinking;
        this.algorithm = algorithm;
    }

    @Override
    public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
        if (points.count() <= TINY) {
            return new TinyBatch(points, parameters).labels(parameters.borders());
        }

        return cluster(points, parameters, firstLinking, listener);
    }

    private Clustering cluster(Points points, DbscanParameters parameters, Linking linking, PhaseListener listener) {
        SortedPoints sorted = new SortedPoints(points, parameters, linking);
        listener.finished(Phase.SORT);
        Distances geometry = new Distances(sorted.places, points.space(), parameters.eps());
        geometry.fit(sorted.root, false);
        listener.finished(Phase.TREE);
        new CoreSearch(
                        geometry,
                        parameters.minPoints(),
                        points.weights(),
                        sorted.indexes,
                        algorithm != Algorithm.FDBSCAN)
                .run(sorted.root);
        listener.finished(Phase.CORES);
        geometry.fit(sorted.root, true);
        CoreSets sets = new CoreSets(geometry, sorted.root, linking);
        listener.finished(Phase.LINKS);
        if (sets.gaveUp()) {
            return cluster(points, parameters, Linking.FACING, listener);
        }
        Labelling labelling = new Labelling(points, sorted, geometry);
        int clusters = labelling.numberCores(sets);
        listener.finished(Phase.NUMBERS);
        int[] labels = labelling.inInputOrder(parameters.borders());
        listener.finished(Phase.BORDERS);
        return new Labels(labels, clusters, NAME);
    }

    @Override
    public String device() {
        return NAME;
    }

    @Override
    public void close() {}
}
