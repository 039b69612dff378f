/** Exact DBSCAN on a batch of points. Start at {@link io.github.flinkdbscan.engine.DbscanEngine}. */
@NullMarked
package io.github.flinkdbscan.engine;

import org.jspecify.annotations.NullMarked;
