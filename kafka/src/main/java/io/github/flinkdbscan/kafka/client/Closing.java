package io.github.flinkdbscan.kafka.client;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes the connector's parts without throwing. If a task has failed, Flink takes a second exception for a fatal error
 * and ends the whole TaskManager. A write that matters has been checked before, by the flush of a checkpoint or the end.
 */
public final class Closing {
    private static final Logger LOG = LoggerFactory.getLogger(Closing.class);

    private Closing() {}

    public static void close(AutoCloseable part) {
        try {
            part.close();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            // The task has failed already, or is about to, and says why.
            LOG.info("A Kafka client failed as it was closed", e);
        }
    }
}
