/** The engine for machines with no OpenCL, and for batches too small to be worth a launch. Not API. */
@NullMarked
package io.github.flinkdbscan.engine.internal.jvm;

import org.jspecify.annotations.NullMarked;
