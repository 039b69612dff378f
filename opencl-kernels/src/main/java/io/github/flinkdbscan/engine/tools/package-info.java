/** For setting the engine up: checking the devices, and choosing eps. */
@NullMarked
package io.github.flinkdbscan.engine.tools;

import org.jspecify.annotations.NullMarked;
