package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** A stage that holds the user's records of type {@code T}, and so may have to reject them or emit their assignments. */
public abstract class RecordOperator<T, O> extends GatherOperator<T, O> {
    private static final long serialVersionUID = 1L;

    protected final Settings<T> settings;
    protected final TypeInformation<T> recordType;
    protected transient RejectionOutput<T> rejections;

    protected RecordOperator(Settings<T> settings, TypeInformation<T> recordType, Overlap overlap) {
        super(settings, recordType, overlap);
        this.settings = settings;
        this.recordType = recordType;
    }

    @Override
    public void open() throws Exception {
        super.open();
        rejections = new RejectionOutput<>(settings, recordType, output, getMetricGroup());
    }

    /** Rejects records that were past the limit, unless an earlier window held them. */
    protected final void refuse(StreamRecord<?> element, List<T> records) {
        if (!isResent(element)) {
            records.forEach(record -> rejections.tooLarge(record, windowOf(element)));
        }
    }

    protected final Assignment<T> assignment(T record, @Nullable String key, long window, int cluster, Role role) {
        return new Assignment<>(record, key, windows.shownStart(window), windows.end(window), cluster, role);
    }
}
