package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.StopReading;
import io.github.flinkdbscan.formats.parquet.ParquetFile;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises the files that a replay writes. Lying in its input folder, they would be read as more points. */
final class OwnOutput {
    private static final int START_BYTES = 1 << 15;

    /** A file is ours if its first record has all the fields of one of these. */
    private static final List<Set<String>> SIGNATURES = List.of(
            Set.of("window_start", "window_end", "cluster", "role"),
            Set.of("window_start", "window_end", "cluster", "core_size"),
            Set.of("window_start", "window_end", "track", "event"),
            Set.of("window_start", "window_end", "assignments", "clusters"),
            Set.of("reason", "detail", "source", "record"),
            Set.of("reason", "detail", "source_file", "record"));

    private static final InputOptions AS_WRITTEN = InputOptions.of(FieldChoice.usual(), StandardCharsets.UTF_8);

    private OwnOutput() {}

    /** False for a file that can't be read, which inspecting it will explain. */
    static boolean is(Source source) {
        try (InputStream in = Encoding.unzipped(source.path())) {
            byte[] start = in.readNBytes(START_BYTES);
            String text = new String(start, StandardCharsets.ISO_8859_1);
            if (text.startsWith("<!DOCTYPE html>")) {
                return text.contains("<title>flink-dbscan</title>");
            }
            // A table of rejects may be its header alone.
            if (text.matches("(?s)reason([,\\t])detail\\1source_(file|topic)\\1.*")) {
                return true;
            }
            return (ParquetFile.starts(start) || text.contains("window_start") || text.contains("{\"reason\":"))
                    && SIGNATURES.stream().anyMatch(firstFields(source)::containsAll);
        } catch (IOException e) {
            return false;
        }
    }

    /** Without the path that leads to them in GeoJSON, or the fields within them. */
    private static Set<String> firstFields(Source source) throws IOException {
        FileFormats.Recognised found = FileFormats.recognise(source, AS_WRITTEN, note -> {});
        Set<String> names = new HashSet<>();
        boolean[] seen = {false};
        RowSink sink = new RowSink() {
            @Override
            public void row(Row row, long line, int index, byte @Nullable [] raw) {
                row.shape()
                        .names()
                        .forEach(name ->
                                names.add(name.replaceFirst("^(?:features\\.0\\.properties\\.)?([^.]*).*", "$1")));
                seen[0] = true;
            }

            @Override
            public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {
                seen[0] = true;
            }
        };
        StopReading.readUntil(rows -> found.format().read(found.content(), rows), Rows::outlines, sink, () -> seen[0]);
        return names;
    }
}
