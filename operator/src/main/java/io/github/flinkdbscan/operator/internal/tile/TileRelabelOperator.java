package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.Total;
import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.cluster.RecordOperator;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.ChunkState;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Holds a part of a tile's labelled records until the merge has numbered their clusters. */
final class TileRelabelOperator<T> extends RecordOperator<T, Assignment<T>> {
    private static final long serialVersionUID = 1L;

    private final Parcels<TileResult<T>, T> input;
    private transient OutputTag<Assignment<T>> repeats;

    TileRelabelOperator(Settings<T> settings, TypeInformation<T> type) {
        super(settings, type, Overlap.NONE);
        input = TileResult.parcels(type);
    }

    @Override
    public void open() throws Exception {
        super.open();
        repeats = Outputs.repeats(recordType);
    }

    @Override
    protected boolean storesTables() {
        return true;
    }

    @Override
    protected ChunkState.Former<TileResult<T>, T> formerChunks() {
        return new ChunkState.Former<>(serializerOf(input.singles()), LabelTable::add);
    }

    @Override
    protected boolean storesOnlyClosedWindows() {
        return true;
    }

    @Override
    protected void onElement(StreamRecord<Object> element) throws Exception {
        if (input.asBlock(element.getValue()) == null) {
            storeOne(element, Long.MAX_VALUE, chunk -> LabelTable.add(input.asSingle(element.getValue()), chunk));
        } else {
            super.onElement(element);
        }
    }

    @Override
    protected ResumableOutput prepare(StoredWindow<T> window) throws Exception {
        LabelTable.Verdict verdict = verdictIn(window);
        String key = settings.fields().shown(Stages.keyIn(window.key()));
        return new ResumableOutput(
                window.chunks(), index -> relabel(window.chunk(index), verdict, key, window.start()));
    }

    private void relabel(Chunk<T> chunk, LabelTable.Verdict verdict, @Nullable String key, long start)
            throws IOException {
        int row = -1;
        int counted = 0;
        for (T record : recordsIn(chunk)) {
            do {
                row++;
            } while (!LabelTable.hasRecord(chunk, row));
            boolean repeated = LabelTable.kind(chunk, row) == LabelTable.REPEATED_RECORD;
            if (!verdict.refused()) {
                counted += repeated ? 0 : 1;
                int label = Labels.renumber(LabelTable.value(chunk, row), verdict.numbers());
                Assignment<T> assignment =
                        assignment(record, key, start, Labels.clusterOf(label), Labels.roleOf(label));
                if (repeated && settings.spec().emitsNewest()) {
                    emit(start, repeats, assignment);
                } else {
                    emit(start, assignment);
                }
            } else if (!repeated) {
                rejections.tooLarge(record, start);
            }
        }
        totals.add(Total.RECORDS, counted);
    }

    /** From the end, because the verdict has the longer way to come. */
    private LabelTable.Verdict verdictIn(StoredWindow<T> window) throws Exception {
        for (int index = window.chunks() - 1; index >= 0; index--) {
            LabelTable.Verdict verdict = LabelTable.verdictIn(window.chunk(index));
            if (verdict != null) {
                return verdict;
            }
        }
        throw new IllegalStateException("tile " + window.key() + " closed before the merge had answered");
    }
}
