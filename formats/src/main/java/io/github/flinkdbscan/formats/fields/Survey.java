package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.Row;
import io.github.flinkdbscan.formats.row.RowSink;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.row.Utf8;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.formats.value.Moment;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses an input's fields from a sample of it, once, and by the same rules for a file and a topic. */
public final class Survey {
    /** An input, or the start of one, that can be read more than once. */
    public interface Input {
        void readInto(Rows rows) throws IOException;
    }

    /** The input has records, but none that can be read. */
    public static final class Unreadable extends IOException {
        private static final long serialVersionUID = 1L;

        public final BadRecord first;

        Unreadable(BadRecord first, long line) {
            super("no record can be read; " + (line > 0 ? "line " + line + ": " : "") + first.detail());
            this.first = first;
        }
    }

    private final FieldChoice asked;
    private final TimeStyle times;
    private final Sample sample;
    private final @Nullable String each;
    private final boolean transit;
    private final boolean whole;

    private Survey(ReadPlan plan, Sample sample, @Nullable String each, boolean transit, boolean whole) {
        this.whole = whole;
        asked = plan.fields().expanded(sample.names());
        times = plan.times();
        this.sample = sample;
        this.each = each;
        this.transit = transit;
    }

    /**
     * The decoding with its fields settled, or null if the input has no records. Throws {@link BadRecord} if a field
     * that is needed is nowhere, and {@link Ambiguous} where it would take a guess. An input that is {@code whole}, as a
     * file is and a topic is not, must also have the named fields that a record may lack. {@code warnings} hears of
     * positions that will not be read.
     */
    public static @Nullable ReadPlan of(Input input, boolean whole, ReadPlan plan, Consumer<String> warnings)
            throws IOException, BadRecord {
        FieldChoice asked = plan.fields();
        Sample outlines = sample(input, Rows::outlines);
        if (outlines.entries.isEmpty() && outlines.firstProblem != null) {
            throw new Unreadable(outlines.firstProblem, outlines.firstProblemLine);
        }
        String entities = asked.gps() ? Transit.entitiesIn(outlines.names()) : null;
        boolean feed = entities != null && (asked.each() == null || asked.each().equalsIgnoreCase(entities));
        String each = feed ? entities : new EachSearch(outlines, asked).find(warnings);
        Sample sample = asked.hasExpressions()
                ? computed(input, plan, each, warnings)
                : each == null ? outlines : sample(input, sink -> Rows.of(each, sink));
        if (sample.entries.isEmpty() && sample.firstProblem != null) {
            throw new Unreadable(sample.firstProblem, sample.firstProblemLine);
        }
        if (sample.entries.isEmpty()) {
            return null;
        }
        if (asked.each() != null
                && !feed
                && outlines.names().all().stream()
                        .noneMatch(name -> Names.indexesIn(name).replaceAll("*").equalsIgnoreCase(each)
                                || name.equalsIgnoreCase(each))
                && sample.names().all().stream().noneMatch(Names::isOfEnvelope)) {
            throw BadRecord.missing("there is no array " + BadRecord.quote(asked.each()) + " for " + ReadOption.EACH
                    + "; the fields are " + outlines.names().listAll());
        }
        Survey survey =
                new Survey(plan, sample, each, feed || (asked.gps() && Transit.isEntity(sample.names())), whole);
        InferredFields found = survey.choose();
        survey.warnOfKeptFieldsThatLack(warnings);
        if (asked.keepsAll() && plan.checks().raises(Rule.ENCODING)) {
            Ambiguous.raise(sample.names().all().stream()
                    .filter(Utf8::isDamaged)
                    .limit(1)
                    .map(name -> RecordChecks.badBytes("the name " + Names.shown(name)))
                    .toList());
        }
        return plan.with(survey.asked, found);
    }

    /** A later record may still have one, so this is no error. */
    private void warnOfKeptFieldsThatLack(Consumer<String> warnings) {
        FieldNames names = sample.names();
        asked.keep().stream()
                .filter(name -> names.matching(name).isEmpty())
                .forEach(name -> warnings.accept("no record so far has the field " + BadRecord.quote(name) + " for "
                        + ReadOption.KEEP + ", so it will be null; " + names.insteadOf(name)));
    }

    private static Sample sample(Input input, Function<RowSink, Rows> rows) throws IOException {
        Sample sample = new Sample();
        StopReading.readUntil(input, rows, sample, sample::isEnough);
        return sample;
    }

    private static Sample computed(Input input, ReadPlan plan, @Nullable String each, Consumer<String> warnings)
            throws IOException {
        Formulas formulas = new Formulas(plan);
        ComputedSample sample = new ComputedSample(formulas);
        StopReading.readUntil(input, sink -> Rows.of(each, sink), sample, sample::isEnough);
        if (!sample.raw.entries.isEmpty()) {
            formulas.requireFieldsIn(sample.raw.names(), warnings);
        }
        return sample.best();
    }

    /** The fields of the first records, each with the first value that it has. A field that holds others is left out. */
    public static Map<String, String> fieldsOf(Input input, @Nullable String each) throws IOException {
        Sample sample = sample(input, each == null ? Rows::outlines : sink -> Rows.of(each, sink));
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name : sample.names().all()) {
            List<String> texts = sample.texts(name);
            if (!texts.isEmpty() || sample.entries.stream().noneMatch(entry -> entry.value(name) instanceof Nest)) {
                fields.putIfAbsent(Names.bare(name), texts.isEmpty() ? "" : texts.get(0));
            }
        }
        return fields;
    }

    private InferredFields choose() throws BadRecord, Ambiguous {
        FieldNames names = sample.names();
        PositionSearch places = new PositionSearch(sample, asked);
        boolean open = asked.position().contains("");
        List<String> position =
                !open ? List.of() : transit ? Transit.POSITION : places.best().fields();
        List<String> used = open
                ? position
                : namesOf(
                        asked.position().stream()
                                .map(PositionCandidate::withoutScale)
                                .toList(),
                        PositionReader.options(asked));
        List<List<String>> time = findTimes(used.get(0));
        List<String> ids = asked.id() != null
                ? List.of()
                : transit
                        ? Transit.IDS
                        : new IdSearch(sample, used.get(0))
                                .find(asked.idNeeded()).stream().toList();
        if (asked.idNeeded() && asked.id() == null && ids.isEmpty()) {
            throw names.noneLike("the id", ReadOption.ID);
        }
        Set<String> rivals = new TreeSet<>();
        addRivals(
                rivals,
                position,
                places.places.stream().map(PositionCandidate::name).toList());
        addRivals(rivals, time.isEmpty() ? List.of() : time.get(0), names.usual(FieldAliases.TIME));
        rivals.removeIf(date -> !time.isEmpty()
                && TimeSearch.completes(sample, date, time.get(0).get(0)));
        addRivals(rivals, ids, names.usual(FieldAliases.ID));
        List<String> hemispheres = asked.gps() && used.size() == 2 ? places.hemispheres(used) : List.of();
        InferredFields found = new InferredFields(
                each,
                position,
                hemispheres,
                time,
                ids,
                List.copyOf(rivals),
                transit,
                areZoned(time.isEmpty() ? namesOf(asked.time(), List.of(ReadOption.TIME)) : time.get(0)),
                FixFlags.filledIn(sample),
                "");
        return found.describedAs(transit && open ? describeTransit(found) : describe(found, used));
    }

    /** Whether any time in these fields is an epoch time or has its offset; null if none can be read. */
    private @Nullable Boolean areZoned(List<String> fields) {
        return sample.entries.stream()
                .map(entry -> fields.stream()
                        .map(name -> Row.textOf(entry.value(name)))
                        .filter(Objects::nonNull)
                        .toList())
                .filter(parts -> !parts.isEmpty())
                .distinct()
                .map(parts -> isZoned(TimeParts.joined(parts)))
                .filter(Objects::nonNull)
                .reduce(Boolean::logicalOr)
                .orElse(null);
    }

    private @Nullable Boolean isZoned(String time) {
        WrittenTime written = TimeParser.epochNumber(time.strip()) == null ? WrittenTime.parse(time) : null;
        if (written != null) {
            return written.zone(times.zone()) != null;
        }
        // Under a pattern, or as ticks, a number may well be a local time.
        boolean epochTime = times.format() == null && Moment.of(time) == Moment.FULL;
        return epochTime ? Boolean.TRUE : null;
    }

    private List<List<String>> findTimes(String near) throws BadRecord, Ambiguous {
        if (!asked.time().isEmpty()) {
            namesOf(asked.time(), List.of(ReadOption.TIME));
            return List.of();
        }
        try {
            List<List<String>> found = transit ? Transit.TIMES : new TimeSearch(sample, times, near).find();
            if (found.isEmpty() && asked.timeNeeded()) {
                throw sample.names().noneLike("the time", ReadOption.TIME);
            }

            return found;
        } catch (Ambiguous e) {
            if (asked.timeNeeded()) {
                throw e;
            }
            return List.of();
        }
    }

    private void addRivals(Set<String> rivals, List<String> chosen, List<String> candidates) {
        candidates.stream()
                .filter(other -> !chosen.isEmpty() && !chosen.contains(other) && sample.areRivals(chosen.get(0), other))
                .forEach(rivals::add);
    }

    /** A field that a record may lack must still be somewhere. Two spellings of it in different records are no fault. */
    private List<String> namesOf(List<String> given, List<ReadOption> options) throws BadRecord {
        List<String> found = new ArrayList<>();
        for (int i = 0; i < given.size(); i++) {
            String name = given.get(i);
            FieldNames names = sample.shapes().stream()
                    .filter(shape -> shape.matching(name).size() == 1)
                    .findFirst()
                    .orElse(sample.names());
            found.add(names.name(names.given(name, options.get(Math.min(i, options.size() - 1)))));
        }
        return found;
    }

    private String describeTransit(InferredFields found) throws BadRecord {
        return "GTFS-Realtime vehicle positions"
                + (found.times().isEmpty() ? ", time = " + Names.shown(asked.time(), " + ") : "")
                + (asked.id() == null ? "" : ", id = " + Names.shown(asked.id())) + describeRest();
    }

    /** With each other spelling that the sample's records will be read by. */
    private String describe(InferredFields found, List<String> used) throws BadRecord {
        List<Binding> bindings = new ArrayList<>();
        BadRecord first = null;
        for (FieldNames shape : sample.shapes()) {
            try {
                bindings.add(new Binding(asked, found, shape, times));
            } catch (BadRecord e) {
                first = first == null || e.reason() == Reject.Reason.MALFORMED ? e : first;
            }
        }
        if (first != null
                && first.reason() == Reject.Reason.MALFORMED
                && (bindings.isEmpty() || first.diagnosis() == BadRecord.Diagnosis.MANY_POINTS)) {
            throw first;
        }
        String position = spellings(
                PositionReader.describe(asked, used), bindings.stream().map(binding -> binding.position.description));
        String time = found.times().isEmpty()
                ? Names.shown(namesOf(asked.time(), List.of(ReadOption.TIME)), " + ")
                : Names.shown(found.times().get(0), " + ");
        String id = Names.shown(
                asked.id() == null
                        ? found.ids()
                        : !whole && !asked.idNeeded()
                                ? KeyFields.in(sample.names(), asked.id())
                                : namesOf(KeyFields.in(sample.names(), asked.id()), List.of(ReadOption.ID)),
                " + ");
        return (each == null ? "" : "each of " + Names.shown(each) + ": ")
                + position
                + (found.hemispheres().isEmpty()
                        ? ""
                        : ", hemispheres = "
                                + Names.shown(
                                        found.hemispheres().stream()
                                                .filter(name -> !name.isEmpty())
                                                .toList(),
                                        " and "))
                + (time.isEmpty()
                        ? ", no time"
                        : ", time = " + spellings(time, bindings.stream().map(Binding::describeTime)))
                + (id.isEmpty()
                        ? ", no id"
                        : ", id = " + spellings(id, bindings.stream().map(Binding::describeId)))
                + describeRest();
    }

    private String describeRest() throws BadRecord {
        if (whole && !transit) {
            namesOf(asked.keep(), List.of(ReadOption.KEEP));
        }
        return describeGiven("key", KeyFields.in(sample.names(), asked.key()), ReadOption.KEY)
                + describeGiven("weight", asked.names(ReadOption.WEIGHT), ReadOption.WEIGHT)
                + describeGiven("within", asked.within(), ReadOption.WITHIN);
    }

    private String describeGiven(String what, List<String> names, ReadOption option) throws BadRecord {
        return names.isEmpty()
                ? ""
                : ", " + what + " = " + Names.shown(transit ? names : namesOf(names, List.of(option)), " and ");
    }

    private static String spellings(String chosen, Stream<String> used) {
        String others = used.filter(other -> !other.isEmpty() && !other.equals(chosen))
                .distinct()
                .limit(5)
                .collect(Collectors.joining("; "));
        return others.isEmpty() ? chosen : chosen + " (else " + others + ")";
    }
}
