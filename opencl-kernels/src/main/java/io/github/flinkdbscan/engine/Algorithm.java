package io.github.flinkdbscan.engine;

/** How the engine finds core points. Every choice gives the same labels. */
public enum Algorithm {
    /** Dense boxes where the data has them. Looking costs one box test for every 16 points. */
    AUTO,
    /** Every point counts its neighbours. */
    FDBSCAN,
    /** Points in a box that is no wider than eps and holds {@code minPoints} are core without counting. */
    DENSEBOX
}
