package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.formats.value.Moment;
import io.github.flinkdbscan.formats.value.TimeParser;
import io.github.flinkdbscan.formats.value.TimeStyle;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a sample's time, by the fields' names and their values. */
final class TimeSearch {

    private static final int RAREST = 2;
    private static final int JUDGED = 100;
    private static final Duration LONG_PAST = Duration.ofMinutes(10);
    private static final Pattern HALF_DAY = Pattern.compile("am(or)?pm|meridi[ae][mn]");

    private record Candidate(List<String> fields, Moment quality, int tier) {
        String name() {
            return fields.get(0);
        }

        /** One that needs a pattern may be as good as any. */
        boolean isPoor() {
            return quality != Moment.FULL && quality != Moment.UNKNOWN;
        }
    }

    private final Sample sample;
    private final TimeStyle style;
    private final String near;

    /** Takes the name of the position, to which the time is likely to be close. */
    TimeSearch(Sample sample, TimeStyle style, String near) {
        this.sample = sample;
        this.style = style;
        this.near = near;
    }

    /** The element's time and then its envelope's; none if there is none. */
    List<List<String>> find() throws Ambiguous {
        List<Candidate> all = candidates();
        if (all.isEmpty()) {
            return List.of();
        }
        Comparator<Candidate> order = Comparator.<Candidate, Boolean>comparing(
                        candidate -> sample.texts(candidate.name()).isEmpty())
                .thenComparing(Candidate::isPoor)
                .thenComparing(candidate -> Names.isOfEnvelope(candidate.name()))
                .thenComparing(candidate -> Names.isElsewhere(candidate.name()))
                .thenComparingInt(Candidate::tier)
                .thenComparingInt(candidate -> -Names.closeness(candidate.name(), near))
                .thenComparingInt(candidate -> Names.depth(candidate.name()));
        List<Candidate> sorted = all.stream()
                .sorted(order.thenComparing(candidate -> -sample.count(candidate.name())))
                .toList();
        Candidate best = sorted.get(0);
        List<String> tied = new ArrayList<>(sorted.stream()
                .filter(other -> other.equals(best)
                        || (order.compare(other, best) == 0 && sample.compete(best.name(), other.name())))
                .map(Candidate::name)
                .toList());
        if (best.isPoor() && tied.size() == 1) {
            sample.names().all().stream()
                    .filter(name -> Names.isEligible(name) && !name.equals(best.name()) && isWrittenInFull(name))
                    .forEach(tied::add);
        }
        if (tied.size() > 1) {
            throw new Ambiguous(FieldNames.several("the time", tied, ReadOption.TIME.toString()));
        }
        Candidate snapshot = sorted.stream()
                .filter(other ->
                        !Names.isOfEnvelope(best.name()) && Names.isOfEnvelope(other.name()) && !other.isPoor())
                .findFirst()
                .orElse(null);
        if (snapshot == null) {
            // A snapshot that was split into single records has its time above each vehicle's.
            Candidate above = sorted.stream()
                    .filter(other -> !other.isPoor() && Names.depth(other.name()) < Names.depth(best.name()))
                    .findFirst()
                    .orElse(null);
            return List.of(
                    above != null && isTimeOfSnapshot(best.name(), above.name())
                            ? above.fields()
                            : withHalfDay(best.fields()));
        }
        return isTimeOfSnapshot(best.name(), snapshot.name())
                ? List.of(snapshot.fields())
                : List.of(withHalfDay(best.fields()), snapshot.fields());
    }

    /**
     * A snapshot may list vehicles that stand still with the time of their last report, which is long past. In a shared-bike feed
     * (GBFS) they are all there at the snapshot's time. In another feed they may as well be gone.
     */
    private boolean isTimeOfSnapshot(String own, String snapshots) throws Ambiguous {
        if (Names.leaf(own).equals("lastreported") && Names.leaf(snapshots).equals("lastupdated")) {
            return true;
        }
        boolean ofLastReport =
                Names.words(own).contains("last") || Names.words(own).contains("updated");
        TimeParser parser = new TimeParser(style);
        long old = sample.entries.stream()
                .filter(entry -> ofLastReport && isLongBefore(parser, entry.text(own), entry.text(snapshots)))
                .count();
        if (4 * old > sample.entries.size()) {
            throw new Ambiguous(FieldNames.several("the time", List.of(snapshots, own), ReadOption.TIME.toString()));
        }
        return false;
    }

    private static boolean isLongBefore(TimeParser parser, @Nullable String time, @Nullable String other) {
        try {
            return time != null
                    && other != null
                    && parser.parse(time).plus(LONG_PAST).isBefore(parser.parse(other));
        } catch (BadRecord e) {
            return false;
        }
    }

    /** The time's fields, and after them one whose name says that it has AM or PM. */
    private List<String> withHalfDay(List<String> fields) {
        Stream<String> halfDays = sample.names().all().stream()
                .filter(name ->
                        !style.isPattern() && HALF_DAY.matcher(Names.leaf(name)).matches() && Names.isEligible(name))
                .filter(name -> makeTimes(
                        Stream.concat(fields.stream(), Stream.of(name)).toList()));
        return Stream.concat(fields.stream(), halfDays.limit(1)).toList();
    }

    private List<Candidate> candidates() {
        List<Candidate> singles = sample.names().usual(FieldAliases.TIME).stream()
                .filter(name -> sample.entries.stream().noneMatch(entry -> entry.value(name) instanceof Nest))
                .map(name -> new Candidate(List.of(name), qualityOf(name), FieldAliases.TIME.tierOf(name)))
                .filter(candidate -> candidate.tier() < RAREST || candidate.quality() == Moment.FULL)
                .toList();
        List<Candidate> all = new ArrayList<>(singles);
        for (Candidate date : singles) {
            for (Candidate clock : singles) {
                boolean byName = isDateAndTime(date.name(), clock.name())
                        && (clock.quality() != Moment.FULL || style.format() != null)
                        && (date.quality() != Moment.FULL || clock.quality() == Moment.CLOCK);
                boolean byValue = date.quality() == Moment.DATE
                        && clock.quality() == Moment.CLOCK
                        && Names.parent(date.name()).equals(Names.parent(clock.name()));
                if (byName || byValue) {
                    all.removeAll(List.of(date, clock));
                    all.add(new Candidate(
                            List.of(date.name(), clock.name()), Moment.FULL, Math.max(date.tier(), clock.tier())));
                }
            }
        }
        addThoseInParts(all);
        return all;
    }

    /** A date beside an hour, or else a year, a month and a day. */
    private void addThoseInParts(List<Candidate> all) {
        all.replaceAll(date -> {
            List<String> parts = TimeParts.withClock(sample.names(), date.name());
            return date.quality() == Moment.DATE && parts.size() > 1 && makeTimes(parts)
                    ? new Candidate(parts, Moment.FULL, date.tier())
                    : date;
        });
        List<String> columns = TimeParts.inColumns(sample.names());
        if (columns.isEmpty() || all.stream().anyMatch(candidate -> !candidate.isPoor())) {
            return;
        }
        List<String> parts = new ArrayList<>(columns);
        List<Candidate> clocks = all.stream()
                .filter(candidate -> candidate.quality() == Moment.CLOCK && columns.size() == 3)
                .toList();
        clocks.forEach(clock -> parts.add(clock.name()));
        if ((parts.size() > 3 || all.isEmpty()) && makeTimes(parts)) {
            all.add(new Candidate(parts, Moment.FULL, 0));
        }
    }

    private boolean makeTimes(List<String> parts) {
        List<Sample.Entry> judged = sample.entries.stream().limit(JUDGED).toList();
        return 2
                        * judged.stream()
                                .map(entry -> TimeParts.joined(parts.stream()
                                        .map(part -> String.valueOf(entry.text(part)))
                                        .toList()))
                                .filter(text -> WrittenTime.parse(text) != null)
                                .count()
                > judged.size();
    }

    static boolean isDateAndTime(String date, String time) {
        return Names.leaf(date).matches("date(utc|gmt)?")
                && Names.leaf(time).matches("time(utc|gmt)?")
                && Names.parent(date).equals(Names.parent(time));
    }

    /** Whether this date stands only beside a time of day, though other records may have the time in full. */
    static boolean completes(Sample sample, String date, String time) {
        return isDateAndTime(date, time)
                && sample.entries.stream()
                        .filter(entry -> entry.value(date) != null)
                        .allMatch(entry -> entry.value(time) instanceof String text && Moment.of(text) == Moment.CLOCK);
    }

    private boolean isWrittenInFull(String name) {
        return sample.texts(name).stream().limit(1).anyMatch(text -> text.contains(":"))
                && qualityOf(name) == Moment.FULL;
    }

    /** That of most of its values. One that fits the user's format is what they meant. */
    private Moment qualityOf(String name) {
        TimeParser given = style.format() == null || style.format().endsWith("-first") ? null : new TimeParser(style);
        Map<Moment, Integer> votes = new EnumMap<>(Moment.class);
        sample.texts(name).stream()
                .limit(JUDGED)
                .forEach(text -> votes.merge(
                        given != null && fits(given, text) ? Moment.FULL : Moment.of(text), 1, Integer::sum));
        return votes.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(Moment.UNKNOWN);
    }

    private static boolean fits(TimeParser parser, String text) {
        try {
            return Math.abs(parser.parse(text).getEpochSecond()) >= 100_000_000;
        } catch (BadRecord e) {
            return false;
        }
    }
}
