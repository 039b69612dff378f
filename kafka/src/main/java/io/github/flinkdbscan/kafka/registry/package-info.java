/** A client of a schema registry. */
@NullMarked
package io.github.flinkdbscan.kafka.registry;

import org.jspecify.annotations.NullMarked;
