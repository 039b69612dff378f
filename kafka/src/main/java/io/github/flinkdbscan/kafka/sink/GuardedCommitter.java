package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.kafka.client.Closing;
import io.github.flinkdbscan.kafka.compat.CommitterChannel;
import io.github.flinkdbscan.kafka.compat.ConnectorCommitter;
import io.github.flinkdbscan.kafka.compat.Transaction;
import io.github.flinkdbscan.kafka.sink.recovery.CommitGuard;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionId;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionOffsets;
import java.io.IOException;
import java.util.Collection;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;

/** The connector's committer, with a {@link CommitGuard} that hears of each transaction from the writer beside it. */
final class GuardedCommitter implements Committer<Transaction>, ConnectorCommitter.Listener {
    private final ConnectorCommitter kafka;
    private final CommitterChannel.Receiver<TransactionOffsets> writer;
    private final CommitGuard guard;

    GuardedCommitter(Destination destination, CommitterInitContext context) {
        kafka = new ConnectorCommitter(destination.settings(), context);
        writer = new CommitterChannel.Receiver<>(destination.settings(), context.getTaskInfo());
        guard = new CommitGuard(destination.topic(), destination.policy());
    }

    @Override
    public void commit(Collection<CommitRequest<Transaction>> requests) throws IOException, InterruptedException {
        writer.drain(guard::expect);
        for (CommitRequest<Transaction> request : requests) {
            kafka.commit(request, this);
        }
    }

    @Override
    public void onCommitted(TransactionId transaction) {
        guard.onCommitted(transaction);
    }

    @Override
    public void onRefused(TransactionId transaction, Throwable cause) throws IOException {
        guard.onRefused(transaction, cause);
    }

    @Override
    public void close() {
        kafka.close();
        Closing.close(writer);
    }
}
