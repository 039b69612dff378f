package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.value.Ambiguous;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files to read. */
final class FileFlags {
    static final String FILES =
            "Tables, JSON, GeoJSON, Parquet, Avro, GTFS-Realtime, GPX or NMEA, plain or gzipped; a folder or zip file; or - for standard input.";
    static final String ENCODING = "That of files with no byte-order mark, such as windows-1252. Default: UTF-8.";

    @Parameters(arity = "1..*", paramLabel = "FILE", description = FILES)
    List<Path> paths = new ArrayList<>();

    @Option(names = "--encoding", paramLabel = "CHARSET", description = ENCODING)
    @Nullable
    Charset encoding;

    /** Refuses files whose first records may be misread. */
    static void raiseDoubts(List<InputFile> files) throws IOException {
        Ambiguous.raise(FileDoubts.of(files, Evidence.USUAL_RECORDS));
    }
}
