/** From one record's bytes to a reading or a reject, the same for files and for Kafka. */
@NullMarked
package io.github.flinkdbscan.jobs.decode;

import org.jspecify.annotations.NullMarked;
