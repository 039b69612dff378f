/** Windows and their state: what every stage that waits for a watermark is built on. Not API. */
@NullMarked
package io.github.flinkdbscan.operator.internal.window;

import org.jspecify.annotations.NullMarked;
