/** Admitting records, and clustering a whole window in one subtask. Not API. */
@NullMarked
package io.github.flinkdbscan.operator.internal.cluster;

import org.jspecify.annotations.NullMarked;
