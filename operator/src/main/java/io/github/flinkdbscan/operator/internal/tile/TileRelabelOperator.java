package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.cluster.RecordOperator;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** Holds a tile's labelled records until the merge has numbered their clusters. */
final class TileRelabelOperator<T> extends RecordOperator<T, TileResult<T>, Assignment<T>> {
    private static final long serialVersionUID = 1L;

    TileRelabelOperator(Settings<T> settings, TypeInformation<T> type) {
        super(settings, type, TileResult.type(type), Overlap.NONE);
    }

    @Override
    protected boolean storesOnlyClosedWindows() {
        return true;
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<TileResult<T>> window) throws Exception {
        TileResult<T> verdict = verdictIn(window);
        String key = settings.fields().shown(Stages.keyIn(window.key()));
        long start = window.start();
        return ResumableOutput.ofRecords(window, result -> {
            for (int i = 0; i < result.records().size(); i++) {
                T record = result.records().get(i);
                if (!verdict.refused()) {
                    assign(
                            window,
                            key,
                            record,
                            Labels.renumber(result.values()[i], verdict.values()),
                            result.refused(),
                            Function.identity());
                } else if (!result.refused()) {
                    rejections.tooLarge(record, start);
                }
            }
        });
    }

    /** From the end, because the verdict has the longer way to come. */
    private TileResult<T> verdictIn(StoredWindow<TileResult<T>> window) throws Exception {
        for (int chunk = window.chunks() - 1; chunk >= 0; chunk--) {
            for (TileResult<T> result : window.chunk(chunk)) {
                if (result.records().isEmpty()) {
                    return result;
                }
            }
        }
        throw new IllegalStateException("tile " + window.key() + " closed before the merge had answered");
    }
}
