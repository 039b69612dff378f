/** Following clusters from window to window. Not API. */
@NullMarked
package io.github.flinkdbscan.operator.internal.track;

import org.jspecify.annotations.NullMarked;
