package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.doubt.Doubt;
import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.InputFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files to read. */
final class FileFlags {
    static final String FILES =
            "Tables, JSON, GeoJSON, Parquet, Avro, GTFS-Realtime, GPX or NMEA, plain or gzipped; a folder or zip file; or - for standard input.";
    static final String ENCODING = "Default: UTF-8 or UTF-16 as found, else windows-1252.";

    @Parameters(arity = "1..*", paramLabel = "FILE", description = FILES)
    List<Path> paths = new ArrayList<>();

    @Option(names = "--encoding", paramLabel = "CHARSET", description = ENCODING)
    @Nullable
    Charset encoding;

    /** Warns of what may be misread, and refuses what would be. Returns the rules that have warned. */
    static Set<String> raiseDoubts(List<InputFile> files) throws IOException {
        return Doubt.raise(FileDoubts.of(files, Evidence.USUAL_RECORDS), Usage::warn);
    }
}
