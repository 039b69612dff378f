/** What the engines share. Nothing under an {@code internal} package is API. */
@NullMarked
package io.github.flinkdbscan.engine.internal;

import org.jspecify.annotations.NullMarked;
