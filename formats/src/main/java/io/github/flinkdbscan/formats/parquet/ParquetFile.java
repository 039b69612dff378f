package io.github.flinkdbscan.formats.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Content;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.LogicalTypeAnnotation;

/** A Parquet file, read a row group at a time. */
public final class ParquetFile implements Format {
    private static final long serialVersionUID = 1L;
    private static final byte[] MAGIC = {'P', 'A', 'R', '1'};
    private static final int FOOTER_BYTES = 16 << 20;

    public static boolean starts(byte[] head) {
        return Arrays.equals(Arrays.copyOf(head, MAGIC.length), MAGIC);
    }

    @Override
    public String describe() {
        return "Parquet";
    }

    @Override
    public void read(Content file, Rows rows) throws IOException {
        Tape tape = new Tape();
        try (ParquetFileReader reader = guarded(() -> open(file.path()))) {
            FileMetaData facts = reader.getFileMetaData();
            requireDegrees(facts);
            MessageColumnIO columns =
                    guarded(() -> new ColumnIOFactory(facts.getCreatedBy()).getColumnIO(facts.getSchema()));
            long number = 1;
            for (BlockMetaData group : reader.getRowGroups()) {
                requireWithin(group, Files.size(file.path()));
                if (group.getRowCount() <= 0) {
                    continue;
                }
                PageReadStore pages = guarded(reader::readNextRowGroup);
                RecordReader<Tape> records = guarded(() ->
                        columns.getRecordReader(pages, new Recorder(new Branch(facts.getSchema(), tape), tape)));
                for (long left = group.getRowCount(); left > 0; left--) {
                    tape.clear();
                    rows.startMessage(number++);
                    rows.addOrReject(guarded(records::read), null);
                }
            }
        }
    }

    private static ParquetFileReader open(Path path) throws IOException {
        PlainParquetConfiguration settings = new PlainParquetConfiguration();
        settings.set("parquet.thrift.string.size.limit", String.valueOf(Math.min(FOOTER_BYTES, Files.size(path))));
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            file.seek(Math.max(0, file.length() - 2 * Integer.BYTES));
            int footer = Integer.reverseBytes(file.readInt());
            if (file.readInt() != ByteBuffer.wrap(MAGIC).getInt()) {
                throw new IOException("it is cut short, encrypted or gzipped; Parquet must be a whole file of its own");
            }
            if (footer < 0 || footer > Math.min(FOOTER_BYTES, file.length())) {
                throw new IOException(
                        "its footer claims more than the file has, or than the limit of " + FOOTER_BYTES + " bytes");
            }
        }
        return ParquetFileReader.open(
                new LocalInputFile(path),
                ParquetReadOptions.builder(settings)
                        .withCodecFactory(new Codecs())
                        .usePageChecksumVerification()
                        .build());
    }

    /** A row group is held whole, though packed. */
    private static void requireWithin(BlockMetaData group, long fileBytes) throws IOException {
        long bytes = 0;
        for (ColumnChunkMetaData column : group.getColumns()) {
            if (column.getStartingPos() < 0
                    || column.getTotalSize() < 0
                    || column.getTotalSize() > fileBytes - column.getStartingPos()
                    || column.getValueCount() < group.getRowCount()) {
                throw new IOException("it is damaged: its column "
                        + BadRecord.quote(column.getPath().toDotString()) + " does not fit the file");
            }
            bytes += column.getTotalSize();
        }
        if (bytes > Runtime.getRuntime().maxMemory() / 3) {
            throw new IOException("a row group of " + bytes
                    + " bytes is over the limit of a third of the heap; give Java more with JAVA_OPTS=-Xmx8g");
        }
    }

    /** GeoParquet, and Parquet's own geometries, keep the system of coordinates in the footer. */
    private static void requireDegrees(FileMetaData facts) throws IOException {
        try {
            JsonNode geo =
                    new ObjectMapper().readTree(facts.getKeyValueMetaData().getOrDefault("geo", "{}"));
            JsonNode system = geo.path("columns")
                    .path(geo.path("primary_column").asText())
                    .path("crs");
            boolean hasOwnLatitude = facts.getSchema().getFields().stream()
                    .anyMatch(field -> field.getName().matches("(?i)lat(itude)?"));
            if (system.path("type").asText().equals("ProjectedCRS") && !hasOwnLatitude) {
                PointEncodings.requireDegrees(system.at("/id/code").asLong(-1));
            }
            for (var column : facts.getSchema().getColumns()) {
                if (column.getPrimitiveType().getLogicalTypeAnnotation()
                                instanceof LogicalTypeAnnotation.GeometryLogicalTypeAnnotation geometry
                        && geometry.getCrs() != null
                        && !hasOwnLatitude) {
                    PointEncodings.requireDegrees(geometry.getCrs());
                }
            }
        } catch (BadRecord e) {
            throw new IOException(e.detail(), e);
        }
    }

    private interface Step<T> {
        T run() throws IOException;
    }

    /** The library allocates what a count in a page asks for. A false one fails at once, in one piece, and leaves the heap as it was. */
    private static <T> T guarded(Step<T> step) throws IOException {
        try {
            return step.run();
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new IOException(
                    "it is damaged, or can't be read: "
                            + BadRecord.printable(Objects.requireNonNullElse(cause.getMessage(), cause.toString())),
                    e);
        }
    }

    private static final class Recorder extends RecordMaterializer<Tape> {
        private final Branch root;
        private final Tape tape;

        Recorder(Branch root, Tape tape) {
            this.root = root;
            this.tape = tape;
        }

        @Override
        public Tape getCurrentRecord() {
            return tape;
        }

        @Override
        public GroupConverter getRootConverter() {
            return root;
        }
    }
}
