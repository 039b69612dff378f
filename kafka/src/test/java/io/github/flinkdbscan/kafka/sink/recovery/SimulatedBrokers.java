package io.github.flinkdbscan.kafka.sink.recovery;

import static io.github.flinkdbscan.kafka.Histories.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An output topic and its transaction coordinator, whose transactions time out, are fenced, and are forgotten. */
final class SimulatedBrokers {
    static final int PARTITIONS = 2;

    /** The state of a transaction. */
    enum Fate {
        OPEN,
        COMMITTED,
        ABORTED
    }

    /** One transaction, as it really went. */
    static final class Transaction {
        final TransactionId id;
        Fate fate = Fate.OPEN;

        Transaction(TransactionId id) {
            this.id = id;
        }
    }

    /** A record, whose value is its number in the job's input. */
    record Written(int partition, int value, Transaction transaction) {}

    /** What the coordinator remembers of a transactional id. */
    private static final class Known {
        long producerId;
        int epoch;
        Transaction last;
    }

    final List<List<Written>> partitions =
            Stream.<List<Written>>generate(ArrayList::new).limit(PARTITIONS).toList();
    private final int[] retainedFrom = new int[PARTITIONS];
    private final Map<String, Known> ids = new TreeMap<>();
    private long producers;

    /** A producer takes an id, which fences whoever had it. */
    Transaction begin(String name) {
        Known known = ids.computeIfAbsent(name, unused -> {
            Known fresh = new Known();
            fresh.producerId = ++producers;
            return fresh;
        });
        abort(name);
        known.last = new Transaction(new TransactionId(known.producerId, (short) ++known.epoch, name));
        return known.last;
    }

    /** By a timeout or by fencing. Either raises the epoch. */
    void abort(String name) {
        Known known = ids.get(name);
        if (known != null && known.last != null && known.last.fate == Fate.OPEN) {
            known.last.fate = Fate.ABORTED;
            known.epoch++;
        }
    }

    List<String> names() {
        return List.copyOf(ids.keySet());
    }

    /** The ids expire long after their transactions would have timed out. */
    void forgetIds() {
        names().forEach(this::abort);
        ids.clear();
    }

    /** Retention never passes a transaction that is open. */
    void deleteSome(int partition, int records) {
        List<Written> log = partitions.get(partition);
        for (int left = records;
                left > 0
                        && retainedFrom[partition] < log.size()
                        && log.get(retainedFrom[partition]).transaction().fate != Fate.OPEN;
                left--) {
            retainedFrom[partition]++;
        }
    }

    /** Returns its offset. */
    int append(Written record) {
        partitions.get(record.partition()).add(record);
        return partitions.get(record.partition()).size() - 1;
    }

    /** Returns false if it is refused. A second commit is accepted only until the id is used again. */
    boolean commit(TransactionId id) {
        Known known = ids.get(id.name());
        if (known == null || !known.last.id.equals(id) || known.last.fate == Fate.ABORTED) {
            return false;
        }
        known.last.fate = Fate.COMMITTED;
        return true;
    }

    /** The topic as a writer sees it, whose copies go to the given action. */
    OutputLog<Written> view(Consumer<Written> copies) {
        return new OutputLog<>() {
            @Override
            public boolean scan(int partition, long from, long to, Visitor<Written> visitor)
                    throws IOException, InterruptedException {
                for (int offset = (int) Math.max(from, retainedFrom[partition]); offset < to; offset++) {
                    if (!visitor.visit(offset, partitions.get(partition).get(offset))) {
                        return false;
                    }
                }
                return true;
            }

            @Override
            public boolean isCommitted(int partition, long offset) {
                Fate fate = partitions.get(partition).get((int) offset).transaction().fate;
                check(fate != Fate.OPEN, () -> "recovery waits for a transaction that nobody will end");
                return fate == Fate.COMMITTED;
            }

            @Override
            public Optional<TransactionId> ifAborted(String name) {
                return Optional.ofNullable(ids.get(name))
                        .filter(known -> known.last.fate == Fate.ABORTED)
                        .map(known -> new TransactionId(known.producerId, (short) known.epoch, name));
            }

            @Override
            public void writeAgain(Written record) {
                copies.accept(record);
            }
        };
    }
}
