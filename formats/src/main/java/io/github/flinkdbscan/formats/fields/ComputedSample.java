package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import org.jspecify.annotations.Nullable;

/** The start of an input, as it came and as the user's expressions leave it. */
final class ComputedSample implements RowSink {
    /** Conditions that few records meet must not make it read a whole file. */
    private static final int MOST_ROWS = 20 * Sample.RECORDS;

    final Sample raw = new Sample();
    final Sample wanted = new Sample();
    final Sample unwanted = new Sample();
    private final Formulas formulas;
    private int rows;

    ComputedSample(Formulas formulas) {
        this.formulas = formulas;
    }

    @Override
    public void row(Row row, long line, int index, byte @Nullable [] bytes) {
        rows++;
        raw.row(row, line, index, bytes);
        try {
            Row computed = formulas.apply(row);
            (computed == null ? unwanted : wanted)
                    .row(computed == null ? formulas.unwanted(row) : computed, line, index, bytes);
        } catch (BadRecord e) {
            wanted.reject(e, line, index, bytes);
        }
    }

    @Override
    public void reject(BadRecord problem, long line, int index, byte @Nullable [] bytes) {
        rows++;
        wanted.reject(problem, line, index, bytes);
    }

    boolean isEnough() {
        return rows >= MOST_ROWS || (wanted.isEnough() && !wanted.entries.isEmpty());
    }

    /** Where no record is wanted, the others still show the fields. */
    Sample best() {
        return wanted.entries.isEmpty() && !unwanted.entries.isEmpty() ? unwanted : wanted;
    }
}
