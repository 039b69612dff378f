package io.github.flinkdbscan.sql;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.data.RowData;

/**
 * Keeps {@code max_points} on the rows in state. The counts are only in memory, since the stored rows give them again after a
 * restore.
 */
final class RowLimit {
    private static final class Count {
        long stored;

        /** Of those. Counted only once the window is at the limit, so that other windows pay nothing for it. */
        long usable = -1;
    }

    private final Labeller labeller;
    private final RowData.FieldGetter[] partition;
    private final Map<List<Object>, Count> counts = new HashMap<>();

    RowLimit(Labeller labeller, RowData.FieldGetter[] partition) {
        this.labeller = labeller;
        this.partition = partition;
    }

    /** Whether to store a row. If not, it is sure to get no label, and can be emitted at once. Throws if the row is one too many. */
    boolean admits(RowData row, ListView<RowData> stored) throws Exception {
        List<Object> key = keyOf(row);
        Count count = counts.get(key);
        if (count == null) {
            count = new Count();
            count.stored = countIn(stored, any -> true);
            counts.put(key, count);
        }
        if (count.stored >= labeller.maxPoints()) {
            count.usable = count.usable < 0 ? countIn(stored, labeller::isUsable) : count.usable;
            if (!labeller.isUsable(row)) {
                return false;
            }
            labeller.requireWithinLimit(++count.usable);
        }
        count.stored++;
        return true;
    }

    /** Takes any row of a window that has closed. */
    void forget(RowData row) {
        counts.remove(keyOf(row));
    }

    private static long countIn(ListView<RowData> stored, Predicate<RowData> counts) throws Exception {
        Iterable<RowData> rows = stored.get();
        return rows == null
                ? 0
                : StreamSupport.stream(rows.spliterator(), false).filter(counts).count();
    }

    private List<Object> keyOf(RowData row) {
        List<Object> key = new ArrayList<>(partition.length);
        for (RowData.FieldGetter column : partition) {
            Object value = column.getFieldOrNull(row);
            key.add(value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : value == null ? Optional.empty() : value);
        }
        return key;
    }
}
