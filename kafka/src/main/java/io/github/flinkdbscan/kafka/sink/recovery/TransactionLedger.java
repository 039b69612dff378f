package io.github.flinkdbscan.kafka.sink.recovery;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One writer's account of its transactions: where the records of each lie, until it is known to be committed. */
public final class TransactionLedger {
    private final TopicIdentity topic;
    private final List<TransactionOffsets> restored;
    private final List<TransactionOffsets> sealed = new ArrayList<>();
    private volatile TransactionOffsets open;

    /** Takes the topic as it is now, and what {@link #snapshot} gave for the checkpoint that is restored. */
    public TransactionLedger(TopicIdentity topic, List<TransactionOffsets> restored) {
        this.topic = topic;
        this.restored = new ArrayList<>(restored);
        open = new TransactionOffsets(topic);
    }

    /** If so, {@link #settle} must come before anything is written or sealed. */
    public boolean hasUnsettled() {
        return !restored.isEmpty();
    }

    /**
     * Writes again what the restored transactions lost, and returns how many records that was. The copies go into the open
     * transaction, and the old offsets leave the state at the checkpoint that holds the new ones, so the copies too are
     * written exactly once.
     */
    public long settle(Recovery<?> recovery) throws IOException, InterruptedException {
        long total = 0;
        for (TransactionOffsets earlier : restored) {
            long copies = recovery.settle(earlier, topic);
            if (copies > 0 && earlier.earliest <= earlier.latest) {
                open.cover(earlier.earliest);
                open.cover(earlier.latest);
            }
            total += copies;
        }
        restored.clear();
        return total;
    }

    /** Takes the event time of a record that is being written, by which a loss is put in terms of windows. */
    public void cover(long time) {
        open.cover(time);
    }

    /** May be called on the producer's thread. */
    public void landed(int partition, long offset) {
        open.add(partition, offset);
    }

    /** Ends the open transaction, once all its records have landed. The result must reach the {@link CommitGuard}. */
    public TransactionOffsets seal(TransactionId id) {
        TransactionOffsets ended = open;
        ended.seal(id);
        sealed.add(ended);
        open = new TransactionOffsets(topic);
        return ended;
    }

    /** The transactions that may not have been committed, for a checkpoint. */
    public List<TransactionOffsets> snapshot() {
        sealed.removeIf(offsets -> offsets.committed);
        return List.copyOf(sealed);
    }
}
