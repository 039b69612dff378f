package io.github.flinkdbscan.kafka.sink.recovery;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * Judges the brokers' answers to one committer. If they refuse a transaction of this run, it is lost, and the job must
 * restart so that {@link Recovery} writes it again. A refusal of one from before a restore tells nothing: most of those
 * were committed, and the restored writer looks into each.
 */
public final class CommitGuard {
    private final String topic;
    private final LostOutputPolicy policy;
    private final Map<TransactionId, TransactionOffsets> ofThisRun = new HashMap<>();

    public CommitGuard(String topic, LostOutputPolicy policy) {
        this.topic = topic;
        this.policy = policy;
    }

    /** Takes a transaction that the writer has sealed, before its commit. */
    public void expect(TransactionOffsets offsets) {
        ofThisRun.put(offsets.transaction, offsets);
    }

    /** Lets the writer's ledger drop it. */
    public void onCommitted(TransactionId transaction) {
        TransactionOffsets offsets = ofThisRun.remove(transaction);
        if (offsets != null) {
            offsets.committed = true;
        }
    }

    public void onRefused(TransactionId transaction, Throwable cause) throws IOException {
        TransactionOffsets offsets = ofThisRun.get(transaction);
        if (offsets != null) {
            throw new IOException(
                    "the brokers gave up a transaction on '" + topic
                            + "', as they do after transaction.timeout.ms. Its records are written again when the job resumes from its last checkpoint;"
                            + " if it never does, they are lost. " + policy.describe(offsets.earliest, offsets.latest),
                    cause);
        }
    }
}
