/** Clustering in overlapping pieces, and merging the pieces' clusters. Not API. */
@NullMarked
package io.github.flinkdbscan.engine.internal.pieces;

import org.jspecify.annotations.NullMarked;
