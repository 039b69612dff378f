/** Loops on all cores. It depends on nothing, so the API may use it too. */
@NullMarked
package io.github.flinkdbscan.engine.internal.parallel;

import org.jspecify.annotations.NullMarked;
