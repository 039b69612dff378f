package io.github.flinkdbscan.kafka.sink.recovery;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of a job's sink, from a start or a restore to its failure, wired as {@code GuardedWriter} and its committer are. */
final class SimulatedSink {
    static final TopicIdentity TOPIC = new TopicIdentity("cluster", "topic");

    /**
     * A completed checkpoint.
     *
     * @param nextValue where the job's input goes on
     * @param uncommitted the committer's state
     * @param ledgers the writers' state, as it is stored
     */
    record Checkpoint(int nextValue, List<TransactionId> uncommitted, List<byte[]> ledgers) {
        static final Checkpoint NONE = new Checkpoint(0, List.of(), List.of());
    }

    /** One subtask. */
    private final class Writer {
        final int index;
        final TransactionLedger ledger;
        final CommitGuard guard = new CommitGuard("out", policy);
        final List<TransactionId> toCommit = new ArrayList<>();
        SimulatedBrokers.Transaction open;
        boolean written;

        Writer(int index, List<TransactionOffsets> restored) {
            this.index = index;
            ledger = new TransactionLedger(TOPIC, restored);
        }

        /** From a pool: the first id that no transaction in a checkpoint has. */
        void begin() {
            Set<String> taken = Stream.concat(restoredIds.stream(), toCommit.stream())
                    .map(TransactionId::name)
                    .collect(Collectors.toSet());
            open = brokers.begin(IntStream.iterate(0, i -> i + 1)
                    .mapToObj(i -> index + "-" + i)
                    .filter(name -> !taken.contains(name))
                    .findFirst()
                    .orElseThrow());
            written = false;
        }

        void append(int partition, int value) {
            ledger.landed(partition, brokers.append(new SimulatedBrokers.Written(partition, value, open)));
            written = true;
        }

        void settle() throws IOException, InterruptedException {
            requireNotFenced();
            if (ledger.hasUnsettled()) {
                rewritten += ledger.settle(new Recovery<>(
                        brokers.view(record -> append(record.partition(), record.value())), "out", policy, warnings));
            }
        }

        void requireNotFenced() throws IOException {
            if (open.fate == SimulatedBrokers.Fate.ABORTED) {
                throw new IOException("the producer is fenced");
            }
        }
    }

    long rewritten;

    private final SimulatedBrokers brokers;
    private final LostOutputPolicy policy;
    private final Consumer<String> warnings;
    private final List<Writer> writers = new ArrayList<>();
    private List<TransactionId> restoredIds;
    private int nextValue;

    SimulatedSink(
            SimulatedBrokers brokers,
            Checkpoint from,
            int parallelism,
            LostOutputPolicy policy,
            Consumer<String> warnings)
            throws IOException {
        this.brokers = brokers;
        this.policy = policy;
        this.warnings = warnings;
        nextValue = from.nextValue();
        restoredIds = from.uncommitted();
        for (int index = 0; index < parallelism; index++) {
            List<TransactionOffsets> restored = new ArrayList<>();
            for (int i = index; i < from.ledgers().size(); i += parallelism) {
                restored.add(TransactionOffsets.read(new DataInputStream(
                        new ByteArrayInputStream(from.ledgers().get(i)))));
            }
            writers.add(new Writer(index, restored));
        }
        for (TransactionId id : restoredIds) {
            commit(writers.get(0).guard, id);
        }
        // The connector ends what the run before left open.
        brokers.names().forEach(brokers::abort);
        writers.forEach(Writer::begin);
    }

    /** A value's event time is its number in seconds. */
    void write(SplittableRandom random) throws IOException, InterruptedException {
        Writer writer = writers.get(random.nextInt(writers.size()));
        writer.settle();
        writer.ledger.cover(1000L * nextValue);
        writer.append(random.nextInt(SimulatedBrokers.PARTITIONS), nextValue++);
    }

    Checkpoint snapshot() throws IOException, InterruptedException {
        List<TransactionId> uncommitted = new ArrayList<>();
        List<byte[]> ledgers = new ArrayList<>();
        for (Writer writer : writers) {
            writer.settle();
        }
        restoredIds = List.of();
        for (Writer writer : writers) {
            if (writer.written) {
                writer.guard.expect(writer.ledger.seal(writer.open.id));
                writer.toCommit.add(writer.open.id);
            }
            uncommitted.addAll(writer.toCommit);
            for (TransactionOffsets offsets : writer.ledger.snapshot()) {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                offsets.write(new DataOutputStream(bytes));
                ledgers.add(bytes.toByteArray());
            }
            writer.begin();
        }
        return new Checkpoint(nextValue, uncommitted, ledgers);
    }

    /** As when the last snapshot is known to be complete. */
    void commit() throws IOException {
        for (Writer writer : writers) {
            while (!writer.toCommit.isEmpty()) {
                commit(writer.guard, writer.toCommit.remove(0));
            }
        }
    }

    private void commit(CommitGuard guard, TransactionId id) throws IOException {
        if (brokers.commit(id)) {
            guard.onCommitted(id);
        } else {
            guard.onRefused(id, new IllegalStateException("fenced"));
        }
    }
}
