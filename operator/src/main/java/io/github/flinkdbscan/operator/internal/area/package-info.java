/** Which polygons hold a position. */
@NullMarked
package io.github.flinkdbscan.operator.internal.area;

import org.jspecify.annotations.NullMarked;
