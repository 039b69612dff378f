package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.row.OtherKind;
import io.github.flinkdbscan.formats.table.DelimitedRows;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Works out one file's encoding, format, fields and numbers, and refuses it where that would take a guess. */
final class Inspection {
    static final int SAMPLE = 1000;

    private final Source source;
    private final InputOptions options;
    private final Consumer<String> notes;

    Inspection(Source source, InputOptions options, Consumer<String> notes) {
        this.source = source;
        this.options = options;
        this.notes = notes;
    }

    /** Null for a file with no records. */
    @Nullable
    InputFile run() throws IOException {
        InputFile file;
        try {
            FileFormats.Recognised found = FileFormats.recognise(source, options, notes);
            file = surveyed(new InputFile(
                    source.name(), found.content(), source.fields(options.fields()), options.plan(found.format())));
        } catch (IOException e) {
            throw new UnreadableFile(source.name(), e);
        }
        if (file == null) {
            notes.accept(source.name() + ": no records");
            return null;
        }
        if (source.folders() != null && options.fields().isByNumber() && !hasPosition(file)) {
            throw new UnreadableFile(source.name(), new OtherKind("those columns of it hold no numbers"));
        }
        return options.decimal() == null ? file.with(file.plan().withDecimal(decimalIn(file))) : file;
    }

    static String describe(InputFile file) {
        String charset = ((StoredFile) file.content()).charset();
        return file.plan().format().describe() + (charset.equals("UTF-8") ? "" : ", in " + charset) + "; "
                + Objects.requireNonNull(file.plan().found()).description();
    }

    private @Nullable InputFile surveyed(InputFile file) throws IOException {
        boolean table = file.plan().format() instanceof DelimitedRows;
        try {
            ReadPlan settled = Survey.of(
                    file::readInto,
                    true,
                    file.plan(),
                    warning -> notes.accept("warning: " + file.name() + ": " + warning));
            return settled == null ? null : file.with(settled);
        } catch (BadRecord e) {
            boolean headless = file.plan().format() instanceof DelimitedRows rows && !rows.named();
            String detail = e.detail() + (headless ? " (there is no header, so give column numbers)" : "");
            throw e.reason() == Reject.Reason.MISSING_FIELD ? new OtherKind(detail) : new IOException(detail, e);
        } catch (Survey.Unreadable e) {
            // Any text at all is taken for a table.
            throw table ? new OtherKind(String.valueOf(e.getMessage())) : e;
        }
    }

    private static boolean hasPosition(InputFile file) throws IOException {
        boolean[] found = {false};
        file.forEachRow((row, binding) -> {
            List<String> texts = binding.positionTexts(row);
            found[0] = !texts.isEmpty()
                    && texts.stream()
                            .allMatch(text -> Decimal.isNumber(text)
                                    || Degrees.hasHemisphere(text)
                                    || PointEncodings.isGeometry(text)
                                    || PointEncodings.isPair(text));
            return !found[0];
        });
        return found[0];
    }

    /** Reads on until a number shows which sign is the decimal one. Degrees need no such proof. */
    private Decimal decimalIn(InputFile file) throws IOException {
        if (!(file.plan().format() instanceof DelimitedRows rows)) {
            return Decimal.PLAIN;
        }
        Map<Decimal, Integer> votes = new EnumMap<>(Decimal.class);
        TreeSet<String> doubtful = new TreeSet<>(Comparator.comparing(text -> text.contains(",")));
        int[] seen = {0};
        file.forEachRow((row, binding) -> {
            for (String text : binding.numberTexts(row)) {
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
                source.name(),
                "the comma in " + doubtful.last() + " could be decimal or mark thousands; give " + ReadOption.DECIMAL
                        + " comma or " + ReadOption.DECIMAL + " point");
    }
}
