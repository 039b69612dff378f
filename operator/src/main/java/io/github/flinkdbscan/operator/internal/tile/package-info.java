/** Clustering one window across subtasks: split, cluster each tile, merge, relabel. Not API. */
@NullMarked
package io.github.flinkdbscan.operator.internal.tile;

import org.jspecify.annotations.NullMarked;
