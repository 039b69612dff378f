package io.github.flinkdbscan.jobs.record;

/**
 * Where a record came from.
 *
 * @param part the partition, or the file's place among the inputs
 * @param offset the Kafka offset, or the record's place in its file
 * @param line the line of a file on which it starts; 0 for Kafka
 */
public record Origin(int part, long offset, long line) {}
