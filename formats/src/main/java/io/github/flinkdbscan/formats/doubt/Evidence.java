package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.fields.Binding;
import io.github.flinkdbscan.formats.fields.Formulas;
import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.RowDecoder;
import io.github.flinkdbscan.formats.fields.StopReading;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.value.Zoning;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Some records of an input, each as it was written and as it was read. The rules judge by nothing else. */
public final class Evidence {
    /** How many records a run looks at before it starts. */
    public static final int USUAL_RECORDS = 2000;

    /** What a message calls a topic, of which a job has only one. */
    public static final String TOPIC = "the input topic";

    /** Wide records, and conditions that few records meet, must not make it hold or read much more. */
    private static final int VALUES_A_RECORD = 50;

    private static final int ROWS_A_RECORD = 10;
    private static final int MOST_NAMES = 1000;
    private static final int LONGEST_TEXT = 200;

    /**
     * One record that is wanted, and has the fields that are needed.
     *
     * @param position the texts of the position's fields
     * @param time as it was written; null if there is none, or the format or an expression gave it as a time
     * @param zoning null unless the record was read, and its time is a written one
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Entry(
            Map<String, Integer> columns,
            @Nullable String[] texts,
            List<String> position,
            @Nullable String time,
            @Nullable Zoning zoning,
            ReadResult result) {
        /** Empty if it has no value. */
        String text(String name) {
            Integer column = columns.get(name);
            return column == null
                    ? ""
                    : Objects.requireNonNullElse(texts[column], "").strip();
        }

        /** For one of {@link Evidence#read}. */
        Reading reading() {
            return (Reading) result;
        }
    }

    final ReadPlan plan;

    /** Whether it is of files, which are all there, and not of a topic, which may yet bring better records. */
    final boolean whole;

    final Outliers outliers = new Outliers();

    private final List<Entry> entries = new ArrayList<>();
    private final List<Entry> read = new ArrayList<>();
    private final Set<String> names = new LinkedHashSet<>();
    private final Map<Row.Shape, Map<String, Integer>> shapes = new HashMap<>();
    private final Map<String, Doubt> ambiguities = new LinkedHashMap<>();
    private @Nullable Binding binding;
    private long values;
    private long ambiguous;

    /** Takes a plan that has been surveyed. */
    public Evidence(ReadPlan plan, boolean whole) {
        this.plan = plan;
        this.whole = whole;
    }

    /** Adds the first records of an input whose fields were chosen as those of the plan were. */
    public void add(String name, Survey.Input input, ReadPlan own, int records) throws IOException {
        // A sample shows better than one record which meaning of an abbreviation is likeliest.
        // So such records are read here, and not rejected.
        RowDecoder decoder = new RowDecoder(own.withChecks(own.checks().settling(Rule.ZONE_ABBREVIATION)));
        int mostEntries = entries.size() + records;
        long mostValues = values + (long) VALUES_A_RECORD * records;
        long[] rows = {0};
        StopReading.readUntil(
                input,
                sink -> Rows.of(own.each(), sink),
                decoder.into((line, index) -> Origin.of(0, 0, line, index), (row, result) -> {
                    if (result instanceof ReadFailure failure && failure.doubt() != null) {
                        long line = failure.reject().origin().line();
                        ambiguities.putIfAbsent(
                                failure.doubt().word(), failure.doubt().in(name + (line > 0 ? ": line " + line : "")));
                        ambiguous++;
                    }
                    Reject reject = result.reject();
                    if (row != null && (reject == null || reject.reason() != Reject.Reason.NO_FIX)) {
                        add(decoder, row, result);
                    }
                }),
                () -> entries.size() >= mostEntries
                        || values >= mostValues
                        || ++rows[0] >= (long) ROWS_A_RECORD * records);
    }

    private void add(RowDecoder decoder, Row row, ReadResult result) {
        Binding bound;
        try {
            bound = decoder.bind(row);
        } catch (BadRecord e) {
            // It is a reject that says which field it lacks.
            return;
        }
        if (binding == null || (read.isEmpty() && result instanceof Reading)) {
            binding = bound;
        }
        @Nullable String[] texts = new String[row.size()];
        for (int field = 0; field < texts.length; field++) {
            texts[field] = shortened(row.text(field));
        }
        values += texts.length;
        Object time = bound.time(row);
        Entry entry = new Entry(
                shapes.computeIfAbsent(row.shape(), this::columnsOf),
                texts,
                bound.positionTexts(row).stream().map(String::strip).toList(),
                time instanceof Instant ? null : shortened(Row.textOf(time)),
                result instanceof Reading && time instanceof String ? decoder.zoning() : null,
                result instanceof Reading reading ? reading.withoutRaw() : result);
        entries.add(entry);
        if (result instanceof Reading) {
            read.add(entry);
        }
        outliers.add(result);
    }

    private Map<String, Integer> columnsOf(Row.Shape shape) {
        Map<String, Integer> columns = new HashMap<>();
        List<String> all = shape.names();
        for (int field = 0; field < all.size(); field++) {
            String name = Names.bare(all.get(field));
            columns.putIfAbsent(name, field);
            if (names.size() < MOST_NAMES) {
                names.add(name);
            }
        }
        return columns;
    }

    private static @Nullable String shortened(@Nullable String text) {
        return text == null || text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT);
    }

    /** That of the first record that was read; null if none has the fields. */
    public @Nullable Binding binding() {
        return binding;
    }

    /** The first doubt of each kind that a single record gave rise to. A stream rejects such records, so a rare one does not keep it from starting. */
    List<Doubt> ambiguities() {
        return plan.checks().raises(Rule.REJECTS) && (whole || 20 * ambiguous > read.size())
                ? List.copyOf(ambiguities.values())
                : List.of();
    }

    List<Entry> entries() {
        return entries;
    }

    /** Those that gave a reading. */
    List<Entry> read() {
        return read;
    }

    /** In the order in which they came. */
    List<String> names() {
        return List.copyOf(names);
    }

    /** The fields that could be the record's own, and play no part yet. */
    List<String> otherNames() {
        return names.stream()
                .filter(name -> Names.isEligible(name)
                        && !positionNames().contains(name)
                        && !timeNames().contains(name)
                        && !idNames().contains(name))
                .toList();
    }

    boolean isInAll(String name) {
        return entries.stream().allMatch(entry -> entry.columns().containsKey(name));
    }

    /** A field's values that are not empty. */
    List<String> texts(String name) {
        return entries.stream()
                .map(entry -> entry.text(name))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** The times as they were written. */
    List<String> times() {
        return entries.stream()
                .map(Entry::time)
                .filter(Objects::nonNull)
                .map(String::strip)
                .toList();
    }

    List<String> positionNames() {
        return Objects.requireNonNull(binding).positionNames();
    }

    List<String> hemisphereNames() {
        return Objects.requireNonNull(binding).hemisphereNames();
    }

    List<String> timeNames() {
        return Objects.requireNonNull(binding).timeNames();
    }

    /** Whether the texts of the time's fields, joined by spaces, are the time, so that an expression can have it. */
    boolean canWriteTime() {
        List<String> fields = timeNames();
        return !fields.isEmpty()
                && entries.stream()
                        .limit(1)
                        .allMatch(entry -> entry.time() == null
                                ? fields.size() == 1
                                : String.join(
                                                " ",
                                                fields.stream().map(entry::text).toList())
                                        .equals(entry.time().strip()));
    }

    List<String> idNames() {
        return Objects.requireNonNull(binding).idNames();
    }

    /** Null unless the id is one field. */
    @Nullable
    String idName() {
        return idNames().size() == 1 ? idNames().get(0) : null;
    }

    boolean isGps() {
        return plan.fields().gps();
    }

    /** Whether the GPS position is a field for each axis. */
    boolean hasLatAndLon() {
        return isGps() && positionNames().size() == 2;
    }

    /** Whether an expression gives one of these fields. The user has then said how to read it. */
    boolean defines(List<String> fields) {
        return Formulas.namesDefinedIn(plan.fields()).stream()
                .map(Names::plain)
                .anyMatch(fields.stream().map(Names::plain).toList()::contains);
    }

    /** Nine in ten, and at least one. A few bad records must not hide what the others show. */
    static boolean nearlyAll(long some, long all) {
        return some > 0 && 10 * some >= 9 * all;
    }
}
