package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.avrofile.AvroFile;
import io.github.flinkdbscan.formats.fields.Binding;
import io.github.flinkdbscan.formats.fields.Formulas;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.RowDecoder;
import io.github.flinkdbscan.formats.fields.StopReading;
import io.github.flinkdbscan.formats.parquet.ParquetFile;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.row.Content;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file, with all that is needed to read it.
 *
 * @param beside the fields that its name and its folders give
 */
public record InputFile(String name, Content content, Map<String, String> beside, ReadPlan plan)
        implements Serializable {
    /** About how long the file would be as plain text. */
    public long estimatedBytes() throws IOException {
        boolean packed = plan.format() instanceof ParquetFile || plan.format() instanceof AvroFile;
        return Encoding.estimatedBytes(content.path()) * (packed ? Encoding.USUAL_GZIP_RATIO : 1);
    }

    /** For the user. */
    public String describeFormat() {
        String charset = content instanceof StoredFile stored ? stored.charset() : "UTF-8";
        return plan.format().describe() + (charset.equals("UTF-8") ? "" : ", in " + charset);
    }

    /** Streams the file's positions. {@code part} is its place among the inputs. */
    public void read(int part, Consumer<ReadResult> action) throws IOException {
        try {
            new ParallelDecoding(this, part, action).run();
        } catch (IOException e) {
            throw new UnreadableFile(name, e);
        }
    }

    /** The first readings, up to a number. */
    public List<Reading> head(int most) throws IOException {
        List<Reading> readings = new ArrayList<>();
        RowSink sink = new RowDecoder(plan)
                .into(
                        (line, index) -> Origin.of(0, 0, line, index),
                        result -> Optional.ofNullable(result.reading()).ifPresent(readings::add));
        StopReading.readUntil(this::readInto, into -> Rows.of(plan.each(), into), sink, () -> readings.size() >= most);
        return readings;
    }

    /** Streams the rows that can be bound, until the visitor returns false. */
    void forEachRow(BiPredicate<Row, Binding> visitor) throws IOException {
        RowDecoder decoder = new RowDecoder(plan);
        Formulas formulas = new Formulas(plan.fields(), plan.decimal(), plan.times());
        boolean[] more = {true};
        RowSink sink = new RowSink() {
            @Override
            public void row(Row row, long line, int index, byte @Nullable [] raw) {
                try {
                    Row computed = formulas.apply(row);
                    more[0] = computed == null || visitor.test(computed, decoder.bind(computed));
                } catch (BadRecord e) {
                    // it will be a reject
                }
            }

            @Override
            public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {}
        };
        try {
            StopReading.readUntil(this::readInto, into -> Rows.of(plan.each(), into), sink, () -> !more[0]);
        } catch (IOException e) {
            throw new UnreadableFile(name, e);
        }
    }

    public void readInto(Rows rows) throws IOException {
        rows.setBeside(beside);
        plan.format().read(content, rows);
    }

    InputFile with(ReadPlan settled) {
        return new InputFile(name, content, beside, settled);
    }
}
