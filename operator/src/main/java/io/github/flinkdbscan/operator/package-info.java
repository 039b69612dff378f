/** DBSCAN over the windows of a stream. Start at {@link io.github.flinkdbscan.operator.Dbscan}. */
@NullMarked
package io.github.flinkdbscan.operator;

import org.jspecify.annotations.NullMarked;
