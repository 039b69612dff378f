package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.Resemblance;
import io.github.flinkdbscan.formats.fields.StopReading;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.fields.UnknownField;
import io.github.flinkdbscan.formats.nmea.NmeaLog;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.row.OtherKind;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.table.DelimitedRows;
import io.github.flinkdbscan.formats.value.Decimal;
import io.github.flinkdbscan.formats.value.Degrees;
import io.github.flinkdbscan.formats.value.PointEncodings;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out one file's encoding, format, fields and numbers, and refuses it where that would take a guess. */
final class FileSurvey {
    static final int SAMPLE = 1000;

    private final Source source;
    private final InputOptions options;
    private final Consumer<String> notes;

    FileSurvey(Source source, InputOptions options, Consumer<String> notes) {
        this.source = source;
        this.options = options;
        this.notes = notes;
    }

    /** Null for a file with no records. */
    @Nullable
    InputFile run() throws IOException {
        InputFile file;
        try {

            file = surveyed(recognised());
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

    /** The file with its format, and no choice of fields yet. */
    InputFile recognised() throws IOException {
        FileFormats.Recognised found = FileFormats.recognise(source, options, notes);
        InputFile file = new InputFile(
                source.name(), found.content(), source.fields(options.fields()), options.plan(found.format()));
        return options.fields().hasExpressions() && options.decimal() == null && found.format() instanceof DelimitedRows
                ? file.with(file.plan().withDecimal(decimalOfAllCells(file)))
                : file;
    }

    /** For a file that can't be read: whether it looks like reports, and not like a side table or a document. Takes some readings of the other files. */
    boolean seemsToHoldPositions(List<Reading> others) {
        int[] rows = {0, 0};
        RowSink sink = new RowSink() {
            @Override
            public void row(Row row, long line, int index, byte @Nullable [] raw) {
                rows[0]++;
                Resemblance resemblance = new Resemblance(row.shape());
                boolean placed = resemblance.ofPosition(row)
                        || others.stream().anyMatch(other -> resemblance.of(other.position(), row));
                rows[1] += placed && (!options.fields().timeNeeded() || resemblance.ofTime(row)) ? 1 : 0;
            }

            @Override
            public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {}
        };
        try {
            StopReading.readUntil(recognised()::readInto, Rows::outlines, sink, () -> rows[0] >= SAMPLE / 10);
        } catch (IOException e) {
            return LeftOut.isNamedAsData(source.name());
        }
        return 4 * rows[1] > rows[0];
    }

    /** Expressions need the decimal sign before any field is chosen. */
    private static Decimal decimalOfAllCells(InputFile file) throws IOException {
        Set<Decimal> proven = EnumSet.noneOf(Decimal.class);
        int[] seen = {0};
        StopReading.readUntil(
                file::readInto,
                sink -> Rows.of(null, sink),
                new RowSink() {
                    @Override
                    public void row(Row row, long line, int index, byte @Nullable [] raw) {
                        IntStream.range(0, row.size())
                                .mapToObj(row::text)
                                .filter(Objects::nonNull)
                                .forEach(text -> Decimal.provenBy(text).ifPresent(proven::add));
                    }

                    @Override
                    public void reject(BadRecord problem, long line, int index, byte @Nullable [] raw) {}
                },
                () -> ++seen[0] >= SAMPLE / 10);
        return proven.equals(Set.of(Decimal.COMMA)) ? Decimal.COMMA : Decimal.PLAIN;
    }

    static String describe(InputFile file) {
        return file.describeFormat() + "; "
                + Objects.requireNonNull(file.plan().found()).description();
    }

    private @Nullable InputFile surveyed(InputFile file) throws IOException {
        boolean table = file.plan().format() instanceof DelimitedRows;
        try {
            ReadPlan settled = survey(file);
            return settled == null ? null : file.with(settled);
        } catch (BadRecord e) {
            boolean headless = file.plan().format() instanceof DelimitedRows rows && !rows.named();
            String detail = e.detail() + (headless ? " (there is no header, so give column numbers)" : "");
            throw e.reason() == Reject.Reason.MISSING_FIELD ? new OtherKind(detail) : new IOException(detail, e);
        } catch (UnknownField e) {
            throw new OtherKind(String.valueOf(e.getMessage()));
        } catch (Survey.Unreadable e) {
            // Any text at all is taken for a table.
            throw table ? new OtherKind(String.valueOf(e.getMessage())) : e;
        }
    }

    private @Nullable ReadPlan survey(InputFile file) throws IOException, BadRecord {
        Consumer<String> warnings = warning -> notes.accept("warning: " + file.name() + ": " + warning);
        try {
            return Survey.of(file::readInto, true, file.plan(), warnings);
        } catch (Survey.Unreadable e) {
            if (!(file.plan().format() instanceof NmeaLog) || e.first.reason() != Reject.Reason.NO_FIX) {
                throw e;
            }
            // A receiver may have no fix for hours, or never get one.
            return Survey.of(NmeaLog::readModel, true, file.plan(), warnings);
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
            return file.plan().decimal();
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
