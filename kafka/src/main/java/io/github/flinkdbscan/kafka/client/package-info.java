/** Reaching the brokers: settings, questions about topics, and short reads. */
@NullMarked
package io.github.flinkdbscan.kafka.client;

import org.jspecify.annotations.NullMarked;
