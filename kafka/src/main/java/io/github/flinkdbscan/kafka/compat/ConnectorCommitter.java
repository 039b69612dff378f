package io.github.flinkdbscan.kafka.compat;

import io.github.flinkdbscan.kafka.client.Closing;
import io.github.flinkdbscan.kafka.client.RightDenied;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionId;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.jspecify.annotations.Nullable;

/** The connector's committer, which here tells when the brokers refuse a commit. Left to itself it only logs that. */
public final class ConnectorCommitter implements AutoCloseable {
    /** Hears how a commit ended. It hears nothing of one that Flink is to try again, or that fails the task. */
    public interface Listener {
        void onCommitted(TransactionId transaction);

        /** The brokers say that the transaction is over. They say so too of one that was committed before. */
        void onRefused(TransactionId transaction, Throwable cause) throws IOException;
    }

    private final Committer<KafkaCommittable> connector;

    public ConnectorCommitter(SinkSettings settings, CommitterInitContext context) {
        this(settings.sink().createCommitter(context));
    }

    ConnectorCommitter(Committer<KafkaCommittable> connector) {
        this.connector = connector;
    }

    public void commit(Committer.CommitRequest<Transaction> request, Listener listener)
            throws IOException, InterruptedException {
        Attempt attempt = new Attempt(request);
        connector.commit(List.of(attempt));
        if (attempt.refusal != null) {
            listener.onRefused(request.getCommittable().id(), attempt.refusal);
        } else if (!attempt.putOff) {
            listener.onCommitted(request.getCommittable().id());
        }
    }

    @Override
    public void close() {
        Closing.close(connector);
    }

    /** Keeps a refusal from Flink, and passes all else on. */
    private static final class Attempt implements Committer.CommitRequest<KafkaCommittable> {
        private final Committer.CommitRequest<Transaction> request;
        private @Nullable Throwable refusal;
        private boolean putOff;

        Attempt(Committer.CommitRequest<Transaction> request) {
            this.request = request;
        }

        @Override
        public void signalFailedWithKnownReason(Throwable cause) {
            refusal = cause;
        }

        @Override
        public void signalFailedWithUnknownReason(Throwable cause) {
            // The transactional id has expired, or is no longer the user's, which the writer names as it starts.
            if (ExceptionUtils.findThrowable(cause, InvalidPidMappingException.class)
                            .isPresent()
                    || RightDenied.isOfTransactionalId(cause)) {
                refusal = cause;
            } else {
                putOff = true;
                request.signalFailedWithUnknownReason(cause);
            }
        }

        @Override
        public void retryLater() {
            putOff = true;
            request.retryLater();
        }

        @Override
        public void updateAndRetryLater(KafkaCommittable transaction) {
            putOff = true;
            request.updateAndRetryLater(new Transaction(transaction));
        }

        @Override
        public KafkaCommittable getCommittable() {
            return request.getCommittable().connector;
        }

        @Override
        public int getNumberOfRetries() {
            return request.getNumberOfRetries();
        }

        @Override
        public void signalAlreadyCommitted() {
            request.signalAlreadyCommitted();
        }
    }
}
