package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;

/** The JVM engine's answer for a batch, which any other answer must equal. */
final class RightLabels {
    private final String name;
    private final int count;
    private final Clustering right;

    RightLabels(String name, Request batch) {
        this.name = name;
        count = batch.points().count();
        right = new JvmEngine(Algorithm.AUTO).cluster(batch.points(), batch.parameters());
    }

    /** Throws {@link IllegalStateException} with the first difference, if there is one. */
    void require(Clustering answer) {
        String difference = Labels.firstDifference(answer, right, count);
        if (difference != null) {
            throw new IllegalStateException(
                    "WRONG LABELS from " + answer.device() + " for " + name + ": " + difference);
        }
    }
}
