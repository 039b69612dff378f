package io.github.flinkdbscan.kafka.compat;

import io.github.flinkdbscan.kafka.sink.recovery.TransactionId;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;

/** A transaction that waits for its commit: the connector's committable, in a type of our own. */
public final class Transaction {
    final KafkaCommittable connector;

    Transaction(KafkaCommittable connector) {
        this.connector = connector;
    }

    /** What the brokers know it by. The connector's own {@code equals} may go by more, so it is never used. */
    public TransactionId id() {
        return new TransactionId(connector.getProducerId(), connector.getEpoch(), connector.getTransactionalId());
    }
}
