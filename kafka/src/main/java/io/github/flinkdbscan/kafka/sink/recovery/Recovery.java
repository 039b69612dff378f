package io.github.flinkdbscan.kafka.sink.recovery;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Finds out what became of a transaction from before a restore, and writes its records again if it was aborted. It goes by
 * the topic itself, since the brokers' own memory of a transaction does not last.
 */
public final class Recovery<R> {
    private final OutputLog<R> log;
    private final String topic;
    private final LostOutputPolicy policy;
    private final Consumer<String> warnings;
    private long copies;

    public Recovery(OutputLog<R> log, String topic, LostOutputPolicy policy, Consumer<String> warnings) {
        this.log = log;
        this.topic = topic;
        this.policy = policy;
        this.warnings = warnings;
    }

    /** Takes the topic as it is now, and returns how many records were written again. */
    long settle(TransactionOffsets offsets, TopicIdentity identity) throws IOException, InterruptedException {
        copies = 0;
        if (offsets.topic.equals(identity) && !copyUnlessCommitted(offsets)) {
            return 0;
        }
        if (copies == offsets.records()) {
            warnings.accept(
                    "A transaction on '" + topic + "' had timed out; its " + copies + " records are written again");
        } else {
            reportMissing(offsets);
        }
        return copies;
    }

    /** The first record that is still in the topic tells the fate of all. Returns false if it was committed. */
    private boolean copyUnlessCommitted(TransactionOffsets offsets) throws IOException, InterruptedException {
        for (Map.Entry<Integer, NavigableMap<Long, Long>> runs : offsets.runs.entrySet()) {
            int partition = runs.getKey();
            long end = Objects.requireNonNull(runs.getValue().lastEntry()).getValue();
            boolean whole = log.scan(partition, runs.getValue().firstKey(), end, (offset, record) -> {
                if (!offsets.holds(partition, offset)) {
                    return true;
                }
                if (copies == 0 && log.isCommitted(partition, offset)) {
                    return false;
                }
                log.writeAgain(record);
                copies++;
                return true;
            });
            if (!whole) {
                return false;
            }
        }
        return true;
    }

    /** If nothing is left to tell by, the records are past their retention, and were most likely committed. */
    private void reportMissing(TransactionOffsets offsets) throws IOException, InterruptedException {
        boolean aborted = copies > 0 || isKnownAborted(offsets.transaction);
        boolean stops = aborted && !policy.goOn();
        String message = (offsets.records() - copies) + " records are no longer in '" + topic + "', and "
                + (aborted
                        ? "their transaction timed out before it was committed. "
                        : "nothing shows whether they were committed, as they are after a clean stop. ")
                + (stops ? "To go on without them, add --accept lost-output. " : "")
                + policy.describe(offsets.earliest, offsets.latest);
        if (stops) {
            throw new OutputLost(message);
        }
        warnings.accept(message);
    }

    /** A timeout raises the epoch by one. Any other epoch is of a later transaction with the same id. */
    private boolean isKnownAborted(TransactionId transaction) throws IOException, InterruptedException {
        return log.ifAborted(transaction.name())
                .filter(known ->
                        known.producerId() == transaction.producerId() && known.epoch() == transaction.epoch() + 1)
                .isPresent();
    }
}
