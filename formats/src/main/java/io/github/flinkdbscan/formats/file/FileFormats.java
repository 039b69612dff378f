package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.avrofile.AvroFile;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.gpx.GpxFile;
import io.github.flinkdbscan.formats.json.JsonFiles;
import io.github.flinkdbscan.formats.nmea.NmeaLog;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.parquet.ParquetFile;
import io.github.flinkdbscan.formats.protobuf.GtfsRealtime;
import io.github.flinkdbscan.formats.row.Content;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.formats.row.OtherKind;
import io.github.flinkdbscan.formats.table.TableLayout;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a file's format from its content. A new format is one more line here. */
final class FileFormats {
    private static final int HEAD_BYTES = 1 << 20;
    private static final int HEAD_LINES = 1000;

    /** In random bytes, one in nine is a control character. */
    private static final int BINARY_ONE_IN = 20;

    private static final Pattern DECLARED = Pattern.compile("<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w-]*)");

    /** What is not read, by how it starts. */
    private static final Map<String, String> OTHERS = Map.of(
            "\u00D0\u00CF\u0011\u00E0", "an Excel workbook; save the sheet as CSV",
            "\0\0'\n", "part of a shapefile; convert it to GeoJSON or CSV, as ogr2ogr does",
            "SQLite format 3", "an SQLite database or a GeoPackage; export its table as CSV",
            "%PDF", "a PDF document",
            "ARROW1", "an Arrow file; save it as Parquet",
            "7z\u00BC\u00AF", "a 7-Zip archive; unpack it",
            "\u00FD7zXZ", "packed with xz; unpack it, or use gzip",
            "(\u00B5/\u00FD", "packed with Zstandard; unpack it, or use gzip",
            "BZh91AY", "packed with bzip2; unpack it, or use gzip");

    /** A file with what it takes to read it. */
    record Recognised(StoredFile content, Format format) {}

    private FileFormats() {}

    static Recognised recognise(Source source, InputOptions options, Consumer<String> notes) throws IOException {
        StoredFile bytes = new StoredFile(source.path(), StandardCharsets.UTF_8);
        byte[] start = first(bytes.bytes(), 1024);
        Format binary = ParquetFile.starts(start)
                ? new ParquetFile()
                : AvroFile.starts(start) ? new AvroFile() : GtfsRealtime.starts(start, 0) ? new GtfsRealtime() : null;
        if (binary != null) {
            return new Recognised(bytes, binary);
        }
        String latin = new String(start, StandardCharsets.ISO_8859_1);
        requireNoOtherKind(source.name(), latin);
        StoredFile content = new StoredFile(
                source.path(),
                Encoding.of(source.path(), options.encoding() == null ? declaredIn(latin) : options.encoding()));
        List<String> head = head(content);
        if (isBinary(String.join("", head))) {
            throw new OtherKind(
                    "it is not text, nor Parquet, Avro, GTFS-Realtime or zip; for UTF-16 with no byte-order mark give "
                            + ReadOption.ENCODING + " UTF-16LE");
        }
        // gpsd puts lines of JSON before its sentences, and among them.
        Format format = options.format() == null
                ? NmeaLog.of(head, note -> notes.accept("warning: " + source.name() + ": " + note))
                : null;
        if (format == null && options.format() != InputOptions.Family.CSV) {
            format = JsonFiles.of(head);
        }
        if (format == null
                && (options.format() == InputOptions.Family.JSON
                        || (options.format() == null && source.name().matches("(?i).*\\.(nd|geo)?jsonl?(\\.gz)?")))) {
            format = JsonFiles.LINES;
        }
        if (format == null && options.format() == null) {
            format = GpxFile.of(content, String.join("\n", head), source.stem());
        }
        return new Recognised(content, format == null ? table(head, options) : format);
    }

    private static Format table(List<String> head, InputOptions options) throws OtherKind {
        String text = String.join("", head);

        if (text.stripLeading().startsWith("<?xml")) {
            throw new OtherKind("it is " + (text.contains("<kml") ? "KML" : "XML") + ", of which only GPX is read");
        }
        return new TableLayout(head, options).format;
    }

    private static void requireNoOtherKind(String name, String start) throws OtherKind {
        for (Map.Entry<String, String> other : OTHERS.entrySet()) {
            if (start.startsWith(other.getKey())) {
                throw new OtherKind("it is " + other.getValue());
            }
        }
        if (name.matches("(?i).*\\.dbf") || start.startsWith("ustar", 257)) {
            throw new OtherKind(
                    start.startsWith("ustar", 257)
                            ? "it is a tar archive; unpack it"
                            : "it is a shapefile's dBASE table; convert the shapefile to GeoJSON or CSV");
        }
    }

    /** XML says its encoding itself. One that can be read as ASCII is not UTF-16, whatever it says. */
    private static Charset declaredIn(String start) {
        Matcher declared = DECLARED.matcher(start);
        return declared.lookingAt()
                        && Charset.isSupported(declared.group(1))
                        && !declared.group(1).matches("(?i)utf.*")
                ? Charset.forName(declared.group(1))
                : StandardCharsets.UTF_8;
    }

    /** A stray NUL, or the run of them that a crash leaves in a log, spoils only its own field. */
    private static boolean isBinary(String head) {
        String text = head.replaceAll("\0+", "\0");
        long controls = text.chars()
                .filter(character -> character < ' ' && !Character.isWhitespace(character))
                .count();
        return text.indexOf('\0') >= 0
                && BINARY_ONE_IN * controls > text.length()
                && (controls > 1 || text.length() == 1);
    }

    /** The first lines, each cut at the limit on a record. */
    private static List<String> head(Content content) throws IOException {
        byte[] start = first(content.text(), HEAD_BYTES);
        List<String> lines = new ArrayList<>(new String(start, StandardCharsets.UTF_8)
                .lines()
                .limit(HEAD_LINES)
                .toList());
        if (start.length == HEAD_BYTES
                && lines.size() > 1
                && lines.size() < HEAD_LINES
                && lines.get(lines.size() - 1).length() < Limits.RECORD_BYTES / 2) {
            lines.remove(lines.size() - 1);
        }
        lines.replaceAll(line -> line.substring(0, Math.min(line.length(), Limits.RECORD_BYTES)));
        return lines;
    }

    static byte[] first(InputStream in, int length) throws IOException {
        try (in) {
            return in.readNBytes(length);
        }
    }
}
