package io.github.flinkdbscan.kafka.sink.recovery;

/**
 * What the brokers know a transaction by.
 *
 * @param name its transactional id, which later transactions use again with a higher epoch
 */
public record TransactionId(long producerId, short epoch, String name) {}
