package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.internal.area.Fence;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.window.SubtaskTotals;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;

/** Leaves records out by where they are, and counts them. */
final class Exclusions<T> {

    private static final int MOST_NAMES = 100;

    private final RecordFields<T> fields;
    private final Fence fence;
    private final SubtaskTotals totals;
    private final RuntimeContext runtime;
    private final Counter excluded;
    private final Set<String> countedNames = new HashSet<>();

    Exclusions(RecordFields<T> fields, Fence fence, SubtaskTotals totals, RuntimeContext runtime) {
        this.fields = fields;
        this.fence = fence;
        this.totals = totals;
        this.runtime = runtime;
        excluded = runtime.getMetricGroup().addGroup("dbscan").counter("excluded");
    }

    static <T> boolean covers(RecordFields<T> fields, Fence fence, T record) {
        double[] position = fence.isInUse() ? fields.coordinates().apply(record) : null;
        return position != null && fence.leavesOut(position[0], position[1]);
    }

    boolean isInUse() {
        return fence.isInUse();
    }

    boolean covers(T record) {
        return covers(fields, fence, record);
    }

    /** For a record that it {@link #covers}. */
    void count(T record) {
        excluded.inc();
        totals.add(Total.EXCLUDED, 1);
        double[] position = fields.coordinates().apply(record);
        List<String> names = fence.excluded().namesAt(position[0], position[1]);
        if (names.isEmpty()) {
            runtime.getLongCounter(Total.outsideOnly()).add(1);
        }
        for (String name : names) {
            if (countedNames.size() < MOST_NAMES || countedNames.contains(name)) {
                countedNames.add(name);
                runtime.getLongCounter(Total.excludedBy(name)).add(1);
            }
        }
    }
}
