/** Records in packed form, so that a shuffle or a state backend is paid for each block of them and not for each one. Not API. */
@NullMarked
package io.github.flinkdbscan.operator.internal.block;

import org.jspecify.annotations.NullMarked;
