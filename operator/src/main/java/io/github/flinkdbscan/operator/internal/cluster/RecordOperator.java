package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** A stage that holds the user's records of type {@code T}, and so may have to reject them or emit their assignments. */
public abstract class RecordOperator<T, I, O> extends GatherOperator<I, O> {
    private static final long serialVersionUID = 1L;

    protected final Settings<T> settings;
    protected transient RejectionOutput<T> rejections;
    private final TypeInformation<T> recordType;
    private transient OutputTag<Assignment<T>> repeats;

    protected RecordOperator(
            Settings<T> settings, TypeInformation<T> recordType, TypeInformation<I> inputType, Overlap overlap) {
        super(settings, inputType, overlap);
        this.settings = settings;
        this.recordType = recordType;
    }

    /** Whether anything wants the label of a record that an earlier window held too. */
    protected final boolean needsRepeats() {
        return isSummarised() || !settings.spec().emitsNewest();
    }

    @Override
    public void open() throws Exception {
        super.open();
        rejections = new RejectionOutput<>(settings, recordType, output, getMetricGroup());
        repeats = Outputs.repeats(recordType);
    }

    /** Emits a record's label to the main output, or to that of repeats. */
    protected final void assign(
            StoredWindow<I> window,
            @Nullable String key,
            T record,
            int label,
            boolean repeated,
            Function<Assignment<T>, O> asOutput) {
        long start = window.start();
        Assignment<T> assignment = new Assignment<>(
                record,
                key,
                windows.shownStart(start),
                windows.end(start),
                Labels.clusterOf(label),
                Labels.roleOf(label));
        if (repeated && settings.spec().emitsNewest()) {
            emit(start, repeats, assignment);
        } else {
            emit(start, asOutput.apply(assignment));
        }
    }
}
