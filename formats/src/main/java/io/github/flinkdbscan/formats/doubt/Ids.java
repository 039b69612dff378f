package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rules on the field that tells vehicles apart. */
final class Ids {
    private static final Pattern ID_LIKE = Pattern.compile(
            ".*(id|name|serial(no|number)?|callsign|plate|registration|mac|eui|imei|mmsi|topic|device|vehicle|tracker|unit|user|sensor|node|tag|entity|asset|sender|source"
                    + "|bus|truck|taxi|cab|car|ship|vessel|boat|train|bike|aircraft|flight|driver|rider|animal|individual|identifier)");
    private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?E\\+\\d\\d");

    private static final int MOST_ADVICE = 3;

    /** From one record to the next in time that has the same value in some field. */
    private record Step(Reading from, Reading to) {
        boolean isPossible(boolean gps) {
            double seconds = (to.millis() - from.millis()) / 1000.0;
            if (!gps || seconds == 0) {
                return seconds > 0 || !moves();
            }
            return SharedIds.metresApart(from.position()[0], from.position()[1], to.position())
                    <= SharedIds.FASTEST * seconds;
        }

        boolean moves() {
            return !Arrays.equals(from.position(), to.position());
        }

        boolean isAtOnce() {
            return from.millis() == to.millis();
        }
    }

    private Ids() {}

    static Stream<Doubt> rounded(Evidence evidence) {
        String id = evidence.idName();
        List<String> ids = id == null ? List.of() : evidence.texts(id);
        return id != null
                        && !evidence.defines(List.of(id))
                        && Evidence.nearlyAll(
                                ids.stream().filter(ROUNDED.asMatchPredicate()).count(), ids.size())
                ? Stream.of(Doubt.of(
                        Rule.ROUNDED_IDS,
                        "ids such as " + quote(ids.get(0))
                                + " were rounded by a spreadsheet, so several vehicles may share one; export them again as text",
                        betterIds(evidence)
                                .limit(1)
                                .map(other -> Advice.of("or", ReadOption.ID, other))
                                .toList()))
                : Stream.empty();
    }

    /** A message's id never comes again, and a fleet's is in many places at once. */
    static Stream<Doubt> otherId(Evidence evidence) {
        String id = evidence.idName();
        if (id == null || evidence.plan.fields().id() != null || !evidence.plan.hasTimes()) {
            return Stream.empty();
        }
        List<Step> steps = stepsBy(evidence, id);
        boolean unique = 20 * count(steps, step -> !step.isAtOnce() || step.moves())
                < evidence.read().size();
        boolean shared = 4 * count(steps, step -> !step.isPossible(evidence.isGps())) > steps.size();
        // A vehicle's id is unique too where each has reported once so far.
        if (!shared && (!unique || Names.isOfVehicle(id))) {
            return Stream.empty();
        }
        return betterIds(evidence)
                .limit(1)
                .flatMap(other -> Stream.of(Doubt.of(
                        Rule.OTHER_ID,
                        quote(id) + " was taken for the vehicle's id, but "
                                + (shared
                                        ? "one value is in several places at once"
                                        : "its values hardly ever come again")
                                + ", while " + quote(other) + " behaves like one",
                        Advice.of("for the latter", ReadOption.ID, other),
                        Advice.of("for the former", ReadOption.ID, id))));
    }

    /** The fields with several values, each of which comes again where a vehicle could have gone. That with the most comes first. */
    private static Stream<String> betterIds(Evidence evidence) {
        return evidence.otherNames().stream()
                .filter(name -> ID_LIKE.matcher(Names.leaf(name)).matches() && !Names.isElsewhere(name))
                .filter(name -> {
                    List<Step> steps = stepsBy(evidence, name);
                    return valuesOf(evidence, name) > 1
                            && 4 * count(steps, step -> !step.isAtOnce())
                                    >= evidence.read().size()
                            && Evidence.nearlyAll(
                                    count(steps, step -> step.isPossible(evidence.isGps())), steps.size());
                })
                .sorted(Comparator.comparingLong(name -> -valuesOf(evidence, name)));
    }

    private static long valuesOf(Evidence evidence, String name) {
        return evidence.texts(name).stream().distinct().count();
    }

    /** In a sample, the records can be put in the order of their times, and the other fields can be tried. */
    static Stream<Doubt> shared(Evidence evidence) {
        if (!evidence.isGps() || !evidence.plan.hasTimes() || evidence.idNames().isEmpty()) {
            return Stream.empty();
        }
        SharedIds ids = sharedBy(evidence, entry -> "");
        List<String> telling = !ids.areSuspect()
                ? List.of()
                : evidence.otherNames().stream()
                        .filter(name -> tellsApart(evidence, name, ids))
                        .limit(MOST_ADVICE)
                        .toList();
        return shared(evidence, ids, telling);
    }

    /** Takes the fields that tell the vehicles of one id apart. Where every id jumps about at random and no field explains it, the positions are just so. */
    static Stream<Doubt> shared(Evidence evidence, SharedIds ids, List<String> telling) {
        List<String> shared = ids.shared();
        if (telling.isEmpty() && !ids.areSharedOnesExceptions() && !ids.takeTurns()) {
            return Stream.empty();
        }
        String own = String.join(",", evidence.idNames());
        String id = evidence.idName();
        Stream<Advice> leaveOut = id == null || shared.size() > MOST_ADVICE || !ids.areSharedOnesExceptions()
                ? Stream.empty()
                : Stream.of(Advice.of(
                        "to leave them out",
                        ReadOption.WHERE,
                        shared.stream()
                                .map(value -> Cel.field(id) + " != " + Cel.constant(value))
                                .collect(Collectors.joining(" && "))));
        return Stream.of(Doubt.of(
                Rule.SHARED_ID,
                (shared.isEmpty() ? "ids jump" : "the id " + quote(shared.get(0)) + " jumps")
                        + " to and fro, as if several vehicles had one id, of which only one would count"
                        + (telling.isEmpty()
                                ? "; name the fields that tell them apart, as in " + ReadOption.ID + " " + own + ",name"
                                : ""),
                Stream.concat(
                                telling.stream()
                                        .map(name -> Advice.of("to tell them apart", ReadOption.ID, own + "," + name)),
                                leaveOut)
                        .toList()));
    }

    /** A field that is different in each record would end the jumps too, so it must have few values, or keep most of the steps. */
    private static boolean tellsApart(Evidence evidence, String name, SharedIds without) {
        SharedIds with = sharedBy(evidence, entry -> entry.text(name));
        return 50 * with.jumps() <= without.jumps()
                && evidence.texts(name).size() == evidence.entries().size()
                && (2 * with.steps() >= without.steps() || without.jumps() >= 5 * valuesOf(evidence, name))
                && evidence.texts(name).stream().noneMatch(value -> value.matches("-?\\d*[.,]\\d+"));
    }

    private static SharedIds sharedBy(Evidence evidence, Function<Evidence.Entry, String> further) {
        SharedIds ids = new SharedIds();
        evidence.read().stream()
                .sorted(Comparator.comparingLong(entry -> entry.reading().millis()))
                .forEachOrdered(entry -> ids.add(entry.reading(), further.apply(entry)));
        return ids;
    }

    static Stream<Doubt> sentAgain(Evidence evidence) {
        String id = evidence.idName();
        // Where ids are needed, the user has mostly asked for each one's latest record already.
        long repeats = id == null || evidence.plan.fields().idNeeded() || !evidence.plan.hasTimes()
                ? 0
                : count(stepsBy(evidence, id), step -> step.isAtOnce() && !step.moves());
        // Any feed that is delivered at least once has a few.
        return repeats >= 2 && 20 * repeats >= evidence.read().size()
                ? Stream.of(Doubt.of(
                        Rule.SENT_AGAIN,
                        repeats + " of " + evidence.read().size()
                                + " sampled records repeat the id, time and position of another, so one vehicle can pass for a crowd",
                        Advice.of("to count each id once", ReadOption.LATEST_PER_ID, null)))
                : Stream.empty();
    }

    /** Whether ids often have different positions at one time, as they do if the times are too coarse. */
    static boolean areInTwoPlacesAtOnce(Evidence evidence) {
        String id = evidence.idName();
        return id != null
                && 4 * count(stepsBy(evidence, id), step -> step.isAtOnce() && step.moves())
                        > evidence.read().size();
    }

    private static List<Step> stepsBy(Evidence evidence, String field) {
        List<Step> steps = new ArrayList<>();
        Map<String, Reading> latest = new HashMap<>();
        evidence.read().stream()
                .filter(entry -> !entry.text(field).isEmpty())
                .sorted(Comparator.comparingLong(entry -> entry.reading().millis()))
                .forEachOrdered(entry -> {
                    // Each key has ids of its own.
                    Reading before = latest.put(entry.reading().key() + "\0" + entry.text(field), entry.reading());
                    if (before != null) {
                        steps.add(new Step(before, entry.reading()));
                    }
                });
        return steps;
    }

    private static long count(List<Step> steps, Predicate<Step> which) {
        return steps.stream().filter(which).count();
    }
}
