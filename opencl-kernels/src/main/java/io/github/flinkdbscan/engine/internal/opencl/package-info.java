/** The host of the kernels: one class for each phase, beside a {@code .cl} file of the same name. Not API. */
@NullMarked
package io.github.flinkdbscan.engine.internal.opencl;

import org.jspecify.annotations.NullMarked;
