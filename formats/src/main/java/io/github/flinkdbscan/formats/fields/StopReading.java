package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Thrown to stop reading an input once a sample is large enough. It is ordinary control flow, and so has no stack trace. */
public final class StopReading extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private StopReading() {
        super(null, null, false, false);
    }

    /** Reads into a sink until the condition holds. */
    public static void readUntil(Survey.Input input, Function<RowSink, Rows> rows, RowSink sink, BooleanSupplier enough)
            throws IOException {
        try {
            input.readInto(rows.apply(new RowSink() {
                @Override
                public void row(Row row, long line, int index, byte @Nullable [] raw) {
                    sink.row(row, line, index, raw);
                    check();
                }

                @Override
                public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {
                    sink.reject(problem, line, index, raw);
                    check();
                }

                private void check() {
                    if (enough.getAsBoolean()) {
                        throw new StopReading();
                    }
                }
            }));
        } catch (StopReading e) {
            // as asked
        }
    }
}
