package io.github.flinkdbscan.kafka.time;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The enumerator's record of every reader's progress. Each report earns its reader one answer, which is kept back until
 * the others have moved. So no reader is sent more than it sends, and a quiet topic costs no messages.
 */
public final class ProgressBoard {
    private final int readers;
    private final Map<Integer, ReaderProgress> reported = new HashMap<>();
    private final Map<Integer, ReaderProgress> told = new HashMap<>();
    private final Set<Integer> waiting = new TreeSet<>();

    public ProgressBoard(int readers) {
        this.readers = readers;
    }

    /** Like each method here, it returns the answers that are now due: by reader, the progress of all the others. */
    public Map<Integer, ReaderProgress> report(int reader, ReaderProgress progress) {
        reported.put(reader, progress);
        waiting.add(reader);
        return answers();
    }

    /** A reader that has ended holds nobody back, and is sent nothing more. */
    public Map<Integer, ReaderProgress> leave(int reader, ReaderProgress last) {
        reported.put(reader, new ReaderProgress(Long.MAX_VALUE, last.head(), last.partitions(), true));
        waiting.remove(reader);
        return answers();
    }

    /** For a reader that has failed, and will start again from a checkpoint. */
    public Map<Integer, ReaderProgress> forget(int reader) {
        reported.remove(reader);
        told.remove(reader);
        waiting.remove(reader);
        return answers();
    }

    private Map<Integer, ReaderProgress> answers() {
        Map<Integer, ReaderProgress> due = new TreeMap<>();
        for (int reader : waiting) {
            ReaderProgress others = ReaderProgress.NOBODY;
            for (int other = 0; other < readers; other++) {
                others = other == reader ? others : others.and(reported.getOrDefault(other, ReaderProgress.UNKNOWN));
            }
            if (!others.equals(told.put(reader, others))) {
                due.put(reader, others);
            }
        }
        waiting.removeAll(due.keySet());
        return due;
    }
}
