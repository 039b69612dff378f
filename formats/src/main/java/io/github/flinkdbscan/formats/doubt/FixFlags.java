package io.github.flinkdbscan.formats.doubt;

import static io.github.flinkdbscan.formats.reading.BadRecord.quote;

import io.github.flinkdbscan.formats.fields.Names;
import io.github.flinkdbscan.formats.option.ReadOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rule on records that say themselves that they have no fix. A tracker then repeats an old or a default position. */
final class FixFlags {
    private static final int MOST_VALUES = 5;

    /** A kind of field, by its name; the values that mean no fix; and one that another record must have for them to mean that. */
    private record Flag(Pattern name, Pattern bad, Pattern good) {
        Flag(String name, String bad, String good) {
            this(
                    Pattern.compile("(gps|gnss|position|pos|location|loc)?(" + name + ")"),
                    Pattern.compile("(?i)" + bad),
                    Pattern.compile("(?i)" + good));
        }
    }

    private static final String ZERO = "0(\\.0*)?";
    private static final String WORDS =
            "no[ _-]?(fix|gps|signal|lock)|fix[ _-]?none|invalid|void|not[ _-]?(fixed|valid|located)";

    private static final List<Flag> FLAGS = List.of(
            new Flag(
                    "(is|has)?(gps|fix)?(valid|validity|fix|fixed|located|lock|locked|visible)(ok|fix|flag|gps|position)?",
                    "false|f|no|n|none|V|" + ZERO + "|" + WORDS,
                    ".*"),
            new Flag("(is)?(invalid|nofix|stale)", "true|t|yes|y|1", ".*"),
            new Flag("(fix)?(status|state)", "V", "A"),
            new Flag("(fix)?(status|state|quality|type|mode)", WORDS, ".*"),
            new Flag("fixtype|(fix)?mode", "[01]|none", "3d?"),
            new Flag("(fix|(?<=gps|gnss))(quality|status|type)|quality", ZERO + "|none", "[1-8](\\.0*)?"),
            new Flag("(n|num|number)?(of)?(sats?|satellites|sv)(used|inuse|count|visible)?", ZERO, "[1-9].*"),
            new Flag("[hp]dop", "9{2,}(\\.\\d*)?|25\\.50?", "\\d(\\.\\d*)?"));

    private FixFlags() {}

    /** One flag is enough, as the others mostly mark the same records. */
    static Stream<Doubt> find(Evidence evidence) {
        return evidence.otherNames().stream()
                .filter(name -> evidence.isGps())
                .flatMap(name -> FLAGS.stream()
                        .filter(flag -> flag.name().matcher(Names.leaf(name)).matches())
                        .flatMap(flag -> check(evidence, name, flag)))
                .limit(1);
    }

    private static Stream<Doubt> check(Evidence evidence, String name, Flag flag) {
        List<String> values =
                evidence.read().stream().map(entry -> entry.text(name)).toList();
        List<String> bad = values.stream().filter(flag.bad().asMatchPredicate()).toList();
        if (bad.isEmpty() || values.stream().noneMatch(flag.good().asMatchPredicate())) {
            return Stream.empty();
        }
        return Doubt.warning(
                quote(name) + " is " + quote(bad.get(0)) + " in " + bad.size() + " of " + values.size()
                        + " sampled records, which may mean that they have no valid fix",
                Advice.of(
                        "to leave them out",
                        ReadOption.WHERE,
                        (evidence.isInAll(name) ? "" : "!has(" + Cel.field(name) + ") || ")
                                + bad.stream()
                                        .distinct()
                                        .limit(MOST_VALUES)
                                        .map(value -> Cel.field(name) + " != " + Cel.constant(value))
                                        .collect(Collectors.joining(" && "))));
    }
}
