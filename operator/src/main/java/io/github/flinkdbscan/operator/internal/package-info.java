/** The settings and the dataflow. Nothing under an {@code internal} package is API. */
@NullMarked
package io.github.flinkdbscan.operator.internal;

import org.jspecify.annotations.NullMarked;
