/** One record for each cluster, the same however its points are spread. Not API. */
@NullMarked
package io.github.flinkdbscan.operator.internal.summary;

import org.jspecify.annotations.NullMarked;
