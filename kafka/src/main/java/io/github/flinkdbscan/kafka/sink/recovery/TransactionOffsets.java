package io.github.flinkdbscan.kafka.sink.recovery;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Where one transaction's records lie in their topic. It is kept until the transaction is known to be committed. */
public final class TransactionOffsets {
    final TopicIdentity topic;

    /** By partition, the runs of offsets: each one's first, and the one after its last. */
    final Map<Integer, NavigableMap<Long, Long>> runs = new TreeMap<>();

    TransactionId transaction = new TransactionId(0, (short) 0, "");

    /** The earliest and latest event time of the records. */
    long earliest = Long.MAX_VALUE;

    long latest = Long.MIN_VALUE;

    /** Set on the committer's thread. */
    volatile boolean committed;

    // The run that is growing stays out of the map, since every record comes this way.
    private int partition;
    private long runStart;
    private long runEnd;

    TransactionOffsets(TopicIdentity topic) {
        this.topic = topic;
    }

    /** Called on the producer's thread, and done with once that has flushed. */
    synchronized void add(int toPartition, long offset) {
        if (toPartition != partition || offset != runEnd) {
            closeRun();
            partition = toPartition;
            runStart = offset;
        }
        runEnd = offset + 1;
    }

    void cover(long time) {
        earliest = Math.min(earliest, time);
        latest = Math.max(latest, time);
    }

    synchronized void seal(TransactionId id) {
        closeRun();
        transaction = id;
    }

    private void closeRun() {
        if (runEnd > runStart) {
            runs.computeIfAbsent(partition, unused -> new TreeMap<>()).put(runStart, runEnd);
        }
    }

    boolean holds(int inPartition, long offset) {
        Map.Entry<Long, Long> run =
                runs.getOrDefault(inPartition, Collections.emptyNavigableMap()).floorEntry(offset);
        return run != null && offset < run.getValue();
    }

    long records() {
        return runs.values().stream()
                .flatMap(own -> own.entrySet().stream())
                .mapToLong(run -> run.getValue() - run.getKey())
                .sum();
    }

    public void write(DataOutput out) throws IOException {
        topic.write(out);
        out.writeLong(transaction.producerId());
        out.writeShort(transaction.epoch());
        out.writeUTF(transaction.name());
        out.writeLong(earliest);
        out.writeLong(latest);
        out.writeInt(runs.values().stream().mapToInt(Map::size).sum());
        for (Map.Entry<Integer, NavigableMap<Long, Long>> own : runs.entrySet()) {
            for (Map.Entry<Long, Long> run : own.getValue().entrySet()) {
                out.writeInt(own.getKey());
                out.writeLong(run.getKey());
                out.writeLong(run.getValue());
            }
        }
    }

    public static TransactionOffsets read(DataInput in) throws IOException {
        TransactionOffsets offsets = new TransactionOffsets(TopicIdentity.read(in));
        offsets.transaction = new TransactionId(in.readLong(), in.readShort(), in.readUTF());
        offsets.earliest = in.readLong();
        offsets.latest = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            offsets.runs
                    .computeIfAbsent(in.readInt(), unused -> new TreeMap<>())
                    .put(in.readLong(), in.readLong());
        }
        return offsets;
    }
}
