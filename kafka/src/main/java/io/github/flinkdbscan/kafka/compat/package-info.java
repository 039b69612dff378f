/**
 * All that this module needs of classes that Flink and its Kafka connector do not promise to keep, and all reflection.
 * {@code ConnectorContractTest} holds what is assumed of them, so look here first after an upgrade.
 */
@NullMarked
package io.github.flinkdbscan.kafka.compat;

import org.jspecify.annotations.NullMarked;
