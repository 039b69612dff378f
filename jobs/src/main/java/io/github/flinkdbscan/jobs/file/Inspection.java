package io.github.flinkdbscan.jobs.file;

import io.github.flinkdbscan.jobs.decode.BadRecord;
import io.github.flinkdbscan.jobs.decode.Binding;
import io.github.flinkdbscan.jobs.decode.Decimal;
import io.github.flinkdbscan.jobs.decode.Decoding;
import io.github.flinkdbscan.jobs.decode.DelimitedRows;
import io.github.flinkdbscan.jobs.decode.InputOptions;
import io.github.flinkdbscan.jobs.decode.JsonRows;
import io.github.flinkdbscan.jobs.decode.RowFormat;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Works out one file's encoding, format, fields and numbers, and refuses it where that would take a guess. */
final class Inspection {
    static final int SAMPLE = 1000;

    private static final int HEAD_CHARACTERS = 1 << 20;
    private static final int MAX_NAMES = 5000;

    /** In random bytes, one in nine is a control character. */
    private static final int BINARY_ONE_IN = 20;

    private final String name;
    private final Path path;
    private final InputOptions options;
    private final Consumer<String> notes;

    Inspection(String name, Path path, InputOptions options, Consumer<String> notes) {
        this.name = name;
        this.path = path;
        this.options = options;
        this.notes = notes;
    }

    /** Null for a file with no records. */
    @Nullable
    InputFile run() throws IOException {
        InputFile file;
        try {
            file = frame();
        } catch (IOException e) {
            throw new UnreadableFile(name, e);
        }
        List<String> names = namesIn(file);
        if (names == null) {
            notes.accept(name + ": no records");
            return null;
        }
        try {
            Binding binding = new Binding(options.fields().expanded(names), names).requireAllGiven();
            notes.accept(name + ": " + file.describe() + "; " + binding.describe());
            file = file.with(file.decoding().withFields(binding.pinned()));
        } catch (BadRecord e) {
            boolean headless = file.decoding().format() instanceof DelimitedRows rows && !rows.named();
            throw new UnreadableFile(
                    name, e.detail() + (headless ? " (there is no header, so give column numbers)" : ""));
        }
        Decoding known = file.decoding();
        return file.with(new Decoding(
                known.format(),
                known.fields(),
                known.times(),
                options.decimal() == null ? decimalIn(file) : options.decimal(),
                known.rejectZero()));
    }

    private InputFile frame() throws IOException {
        Charset charset = options.encoding() == null ? Encoding.ofStart(path) : options.encoding();
        List<String> head = head(charset);
        JsonFraming json = options.format() == InputOptions.Format.CSV ? null : JsonFraming.of(head);
        if (json != null
                || options.format() == InputOptions.Format.JSON
                || (options.format() == null && name.matches("(?i).*\\.(nd|geo)?jsonl?(\\.gz)?"))) {
            return new InputFile(
                    name, path, charset, Objects.requireNonNullElse(json, JsonFraming.LINES), decoding(new JsonRows()));
        }
        if (isBinary(head)) {
            throw new IOException("it is not text; replay reads tables, JSON and GeoJSON, plain or gzipped");
        }
        if (options.encoding() == null && charset.equals(StandardCharsets.UTF_8) && Encoding.looksLegacy(path)) {
            charset = Encoding.LEGACY;
            head = head(charset);
            notes.accept("warning: " + name + " is not UTF-8 and is read as " + charset
                    + "; if its text looks wrong, give --encoding");
        }
        TableLayout layout = new TableLayout(head, options);
        return new InputFile(name, path, charset, layout.framing, decoding(layout.format));
    }

    /** A stray NUL, or the run of them that a crash leaves in a log, spoils only its own row. */
    private static boolean isBinary(List<String> head) {
        String text = String.join("", head).replaceAll("\0+", "\0");
        long controls = text.chars()
                .filter(character -> character < ' ' && character != '\t')
                .count();
        return text.indexOf('\0') >= 0 && BINARY_ONE_IN * controls > text.length();
    }

    private Decoding decoding(RowFormat format) {
        return new Decoding(format, options.fields(), options.times(), Decimal.PLAIN, options.rejectZero());
    }

    private List<String> head(Charset charset) throws IOException {
        List<String> head = new ArrayList<>();
        try (Lines lines = new Lines(Encoding.asUtf8(path, charset))) {
            int characters = 0;
            for (byte[] line = lines.next();
                    line != null && head.size() < SAMPLE && characters < HEAD_CHARACTERS;
                    line = lines.next()) {
                head.add(new String(line, StandardCharsets.UTF_8));
                characters += line.length;
            }
        }
        return head;
    }

    /** Every name in the first records, since one may lack a field that the others have. Null if there are no records. */
    private @Nullable List<String> namesIn(InputFile file) throws IOException {
        Set<String> names = new LinkedHashSet<>();
        List<String> problems = new ArrayList<>();
        int[] parsed = {0};
        RowFormat format = file.decoding().format();
        file.forEachRecord((record, line) -> {
            try {
                format.parse(record).names().stream()
                        .limit(MAX_NAMES - names.size())
                        .forEach(names::add);
                parsed[0]++;
            } catch (BadRecord e) {
                if (problems.isEmpty()) {
                    problems.add("line " + line + ": " + e.detail());
                }
            }
            return parsed[0] < SAMPLE;
        });
        if (parsed[0] == 0 && !problems.isEmpty()) {
            throw new UnreadableFile(name, "no record can be read; " + problems.get(0));
        }
        return parsed[0] == 0
                ? null
                : format instanceof DelimitedRows rows && rows.named() ? rows.names() : List.copyOf(names);
    }

    /** Reads on until a number shows which sign is the decimal one. Degrees need no such proof. */
    private Decimal decimalIn(InputFile file) throws IOException {
        if (!(file.decoding().format() instanceof DelimitedRows rows)) {
            return Decimal.PLAIN;
        }
        Map<Decimal, Integer> votes = new EnumMap<>(Decimal.class);
        TreeSet<String> doubtful = new TreeSet<>(Comparator.comparing(text -> text.contains(",")));
        int[] seen = {0};
        file.forEachRow((row, binding) -> {
            for (String text : binding.positionTexts(row)) {
                Decimal.provenBy(text).ifPresent(style -> votes.merge(style, 1, Integer::sum));
                if (Decimal.isAmbiguous(text)) {
                    doubtful.add(text);
                }
            }
            return ++seen[0] < SAMPLE || (votes.isEmpty() && !doubtful.isEmpty());
        });
        if (!votes.isEmpty()) {
            return Collections.max(votes.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
        }
        if (doubtful.isEmpty()
                || !doubtful.last().contains(",")
                || options.fields().gps()) {
            return Decimal.PLAIN;
        }
        if (rows.delimiter() == ';' && doubtful.size() == 1) {
            return Decimal.COMMA;
        }
        throw new UnreadableFile(
                name,
                "the comma in " + doubtful.last()
                        + " could be decimal or mark thousands; give --decimal comma or --decimal point");
    }
}
