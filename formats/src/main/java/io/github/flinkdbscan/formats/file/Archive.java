package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.output.WriteFailure;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.OtherKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;

/** Unpacks a zip file into temporary files, under names of our own, so that no entry can reach outside. */
final class Archive {
    private static final int ENTRIES = 100_000;

    /** Real tables pack to a tenth or so. */
    private static final int RATIO = 200;

    private static final long FREE_BYTES = 16 << 20;
    private static final int NESTING = 3;

    private final Path scratch;
    private long allowed;
    private int entries;

    /** The limits are on the archive with all those inside it. */
    Archive(Path zip, Path scratch) throws IOException {
        this.scratch = scratch;
        allowed = FREE_BYTES + RATIO * Files.size(zip);
    }

    static boolean isZip(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
            return start.equals("PK\3\4") || start.equals("PK\5\6");
        }
    }

    /** Its files in the order of their names, with those of archives inside it. */
    List<Source> unpack(Source zip, int depth, LeftOut unread) throws IOException {
        List<Source> sources = new ArrayList<>();
        try (ZipFile file = open(zip.path())) {
            if (file.getEntry("[Content_Types].xml") != null || file.getEntry("META-INF/manifest.xml") != null) {
                throw new OtherKind("it is a workbook or another office document; save the sheet as CSV");
            }
            entries += file.size();
            if (entries > ENTRIES || depth > NESTING) {
                throw new IOException("it is past the limit of " + ENTRIES + " entries, or of " + NESTING
                        + " archives inside each other");
            }

            for (ZipEntry entry : file.stream()
                    .filter(each -> !each.isDirectory())
                    .sorted(Comparator.comparing(ZipEntry::getName))
                    .toList()) {
                List<String> steps = List.of(entry.getName().split("[/\\\\]", -1));
                if (unread.addIfHidden(zip.name(), steps)) {
                    continue;
                }
                Source source = new Source(
                        zip.name() + "/" + entry.getName().replaceAll("\\p{Cc}", "?"),
                        copy(file, entry),
                        Stream.concat(
                                        Objects.requireNonNullElse(zip.folders(), List.<String>of()).stream(),
                                        steps.stream().limit(steps.size() - 1L))
                                .toList());
                try {
                    sources.addAll(isZip(source.path()) ? unpack(source, depth + 1, unread) : List.of(source));
                } catch (OtherKind e) {
                    unread.addOtherKind(source.name(), String.valueOf(e.getMessage()));
                }
            }
        } catch (ZipException | IllegalArgumentException e) {
            throw new IOException(
                    "it is a zip archive that is damaged, encrypted or packed in a rare way (" + e.getMessage()
                            + "); unpack it yourself",
                    e);
        }
        return sources;
    }

    /** Names that are not marked as UTF-8 often are, and otherwise are in DOS's code page. */
    private static ZipFile open(Path zip) throws IOException {
        try {
            return new ZipFile(zip.toFile());
        } catch (ZipException e) {
            return new ZipFile(zip.toFile(), Charset.forName("IBM437"));
        }
    }

    private Path copy(ZipFile file, ZipEntry entry) throws IOException {
        Path copy = WriteFailure.createIn(scratch, "entry");
        try (CheckedInputStream in = new CheckedInputStream(file.getInputStream(entry), new CRC32());
                OutputStream out = WriteFailure.open(copy, copy)) {
            allowed -= entry.getSize() > allowed ? entry.getSize() : IOUtils.copyLarge(in, out, 0, entry.getSize() + 1);
            if (allowed < 0) {
                throw new IOException("it unpacks to more than the limit of " + RATIO
                        + " times its size; if it is sound, unpack it yourself");
            }
            if (Files.size(copy) != entry.getSize() || in.getChecksum().getValue() != entry.getCrc()) {
                throw new IOException("its entry " + BadRecord.quote(entry.getName()) + " is damaged");
            }
        }
        return copy;
    }
}
