package io.github.flinkdbscan.kafka.sink.recovery;

import java.io.IOException;
import java.util.Optional;

/**
 * An output topic, as {@link Recovery} looks at it and writes to it.
 *
 * @param <R> a record of the topic
 */
public interface OutputLog<R> {
    /** Takes the records of a scan, and returns whether it wants more. */
    interface Visitor<R> {
        boolean visit(long offset, R record) throws IOException, InterruptedException;
    }

    /** Gives what retention has left of some offsets, committed or not. Returns false if the visitor stopped it. */
    boolean scan(int partition, long from, long to, Visitor<R> visitor) throws IOException, InterruptedException;

    /** Waits until the transaction of the record at this offset has ended, and tells whether by a commit. */
    boolean isCommitted(int partition, long offset) throws IOException, InterruptedException;

    /** The producer and epoch that the brokers have for a transactional id, if its last transaction was aborted. */
    Optional<TransactionId> ifAborted(String name) throws IOException, InterruptedException;

    /** Writes a copy to the same partition, in the writer's open transaction. */
    void writeAgain(R record) throws IOException, InterruptedException;
}
