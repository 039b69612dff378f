/** The job's Kafka source and sinks, and the throw-away broker. */
@NullMarked
package io.github.flinkdbscan.jobs.kafka;

import org.jspecify.annotations.NullMarked;
