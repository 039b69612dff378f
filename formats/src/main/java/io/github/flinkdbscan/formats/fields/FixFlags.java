package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.Advice;
import io.github.flinkdbscan.formats.option.Cel;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The fields by which the records of one shape say that they are no position. A tracker with no fix repeats an old or a default position,
 * and a change log repeats each row that it deletes. Not thread-safe.
 */
final class FixFlags {

    private enum Trust {
        /** The value means no position, whatever other records have. */
        SURE,
        /** It does so if the sample has good values too, and hardly any others. Some devices never fill the field in. */
        IF_FILLED_IN,
        /** Even then it only may do so, as other things go by this name as well. */
        UNSURE
    }

    /** A kind of field, by its name; the values that mean no position; and those that mean one. */
    private record Flag(Trust trust, Pattern name, Pattern bad, Pattern good) {

        Flag(Trust trust, String name, String bad, String good) {
            this(trust, Pattern.compile(name), Pattern.compile("(?i)" + bad), Pattern.compile("(?i)" + good));
        }
    }

    private static final String OF_GPS = "(gps|gnss|position|pos|location|loc|coordinates?|coords?)?";
    private static final String ZERO = "0(\\.0*)?";
    private static final String SMALL = "[1-8](\\.0*)?";
    private static final String NO = "false|f|no|n|falsch|faux|falso|onwaar";
    private static final String FALSE = NO + "|" + ZERO;
    private static final String TRUE = "true|t|yes|y|1";
    private static final String NO_FIX = "(gps[ _-]?)?no[ _-]?(fix|gps)|fix[ _-]?none|not[ _-]?located";
    private static final String INVALID =
            NO_FIX + "|V|none|invalid|void|lost|no[ _-]?(signal|lock)|not[ _-]?(fixed|valid)";
    private static final String DELETE = "deleted?|-[DU]|update_(before|preimage)";
    private static final String OPERATION =
            "(cdc|change)?(op|operation)(type|code)?|(metadata)?action|rowkind|changetype";

    private static final Flag VALID = new Flag(
            Trust.SURE,
            "(is|has)?" + OF_GPS
                    + "(is|has)?(fix)?(valid|validity|located)(fix|flag|gps|position)?|has(gps)?(fix|location|position|gps)|(gps|gnss)?fixok|(gps|gnss)(lock|locked|fixed|ok)",
            FALSE + "|" + INVALID,
            "");

    private static final List<Flag> OF_A_FIX = List.of(
            VALID,
            new Flag(Trust.SURE, OF_GPS + "(is)?(invalid|nofix)", TRUE, ""),
            new Flag(Trust.SURE, OF_GPS + "fix(flag)?", NO + "|" + INVALID, ""),
            new Flag(Trust.SURE, "gps|gnss|(gps|gnss|fix)(fix)?(status|state|quality|type|mode)", INVALID, ""),
            new Flag(Trust.SURE, ".*(fix|gps|gnss|status|state|quality|type|mode).*", NO_FIX, ""),
            new Flag(Trust.IF_FILLED_IN, OF_GPS + "(status|state)", "V|invalid|void|no[ _-]?(signal|lock)", "A|valid"),
            new Flag(Trust.IF_FILLED_IN, OF_GPS + "fixmode|gpsmode", "[01]", "[23]d?"),
            new Flag(Trust.IF_FILLED_IN, OF_GPS + "fix(flag)?|(gps|gnss|fix)(fix)?(quality|qual|type)", ZERO, SMALL),
            new Flag(
                    Trust.IF_FILLED_IN,
                    OF_GPS + "(n|num|number)?(of)?(sats?|satellites|sv)(used|inuse|count|visible)?",
                    ZERO,
                    "[1-9]\\d?(\\.0*)?"),
            new Flag(Trust.IF_FILLED_IN, OF_GPS + "[hp]dop", "9{2,}(\\.\\d*)?|25\\.50?", "(?!99)\\d\\d?(\\.\\d*)?"),
            new Flag(Trust.UNSURE, "mode|" + OF_GPS + "fixtype", "1", "3"),
            new Flag(Trust.UNSURE, "mode|quality|(gps|gnss|fix)status", ZERO, SMALL),
            new Flag(Trust.UNSURE, "(is)?stale", TRUE, FALSE),
            new Flag(Trust.UNSURE, "visible", FALSE, TRUE));

    /** These hold for sensor points too. A bare D may as well be a delivery, so it counts only beside a change log's other letters. */
    private static final List<Flag> OF_A_CHANGE_LOG = List.of(
            new Flag(Trust.SURE, OPERATION + "|type|kind|event(type)?", DELETE, ""),
            new Flag(Trust.IF_FILLED_IN, OPERATION, "d", "[ciur]"),
            new Flag(Trust.IF_FILLED_IN, "eventname", "remove", "insert|modify"),
            new Flag(Trust.SURE, "(.*is|fivetran)?deleted", TRUE, ""),
            new Flag(Trust.SURE, "(abcdc|sdc)deletedat", "\\d.*", ""),
            new Flag(Trust.SURE, "__\\$operation", "[13]", ""),
            new Flag(Trust.SURE, "mzdiff", "-\\d+", ""));

    /** Beside the position and above it, a flag under such a name is about the position too. A ticket's "valid" is not. */
    private static final Pattern ABOUT_POSITION =
            Pattern.compile("gps|gnss|fix|position|location|status|attributes|properties|headers?|.*meta(data)?");

    private static final int REMEMBERED_VALUES = 1000;

    /** A flag of this shape, with the values that it has let pass. */
    private record Field(int index, String name, Flag flag, Set<String> harmless) {}

    private final List<Field> fields = new ArrayList<>();

    FixFlags(FieldNames names, ReadPlan plan) {
        InferredFields found = Objects.requireNonNull(plan.found());
        String position = (found.position().isEmpty() ? plan.fields().position() : found.position()).get(0);
        for (int index = 0; index < names.all().size(); index++) {
            String name = names.name(index);
            for (Flag flag : flagsNamed(name).toList()) {
                if (applies(flag, name, plan, found) && isAbout(position, name)) {
                    fields.add(new Field(index, Names.bare(name), flag, new HashSet<>()));
                }
            }
        }
        // A position from Wi-Fi has no satellites, so a record that says whether it is valid is taken at its word.
        if (fields.stream().anyMatch(field -> field.flag().equals(VALID))) {
            fields.removeIf(field -> field.flag().trust() != Trust.SURE && OF_A_FIX.contains(field.flag()));
        }
    }

    private static Stream<Flag> flagsNamed(String name) {
        // Only its punctuation tells SQL Server's __$operation from any other operation.
        List<String> spellings = List.of(Names.leaf(name), Names.bare(name));
        return Stream.concat(OF_A_FIX.stream(), OF_A_CHANGE_LOG.stream())
                .filter(flag -> spellings.stream().anyMatch(flag.name().asMatchPredicate()) && Names.isEligible(name));
    }

    private static boolean applies(Flag flag, String name, ReadPlan plan, InferredFields found) {
        return plan.checks().raises(flag.trust() == Trust.UNSURE ? Rule.FIX_FLAG : Rule.NO_FIX)
                && (plan.fields().gps() || OF_A_CHANGE_LOG.contains(flag))
                && (flag.trust() == Trust.SURE || isShownBy(found.fixFlags(), flag, name));
    }

    private static boolean isAbout(String position, String name) {
        String parent = Names.parent(name);
        return parent.isEmpty()
                || position.startsWith(parent + ".")
                || ABOUT_POSITION.matcher(Names.leaf(parent)).matches();
    }

    /** For each flag that counts only because of what this sample shows, its name and a good value, as in {@code satellites=9}. */
    static List<String> filledIn(Sample sample) {
        return sample.names().all().stream()
                .flatMap(name -> flagsNamed(name)
                        .flatMap(flag -> goodValue(flag, sample.texts(name)).stream())
                        .map(value -> name + "=" + value))
                .distinct()
                .toList();
    }

    private static Optional<String> goodValue(Flag flag, List<String> values) {
        long known = values.stream()
                .filter(flag.good().asMatchPredicate().or(flag.bad().asMatchPredicate()))
                .count();
        return values.stream()
                .filter(flag.good().asMatchPredicate())
                .findFirst()
                .filter(first -> 4 * known >= 3L * values.size());
    }

    private static boolean isShownBy(List<String> filledIn, Flag flag, String name) {
        return filledIn.stream()
                .anyMatch(shown -> shown.startsWith(name + "=")
                        && flag.good()
                                .matcher(shown.substring(name.length() + 1))
                                .matches());
    }

    void check(Row row) throws BadRecord {
        for (Field field : fields) {
            String value = row.text(field.index());
            if (value == null || field.harmless().contains(value)) {
                continue;
            }
            if (field.flag().bad().matcher(value).matches()) {
                throw rejectOf(field, value);
            }
            if (field.harmless().size() < REMEMBERED_VALUES) {
                field.harmless().add(value);
            }
        }
    }

    private static BadRecord rejectOf(Field field, String value) {
        String fact = BadRecord.quote(field.name()) + " is " + BadRecord.quote(value);
        String name = Cel.field(field.name());
        if (field.flag().trust() != Trust.UNSURE) {
            return BadRecord.noFix(fact
                    + (OF_A_FIX.contains(field.flag())
                            ? ", so the record has no valid fix"
                            : ", so the row is one that a change log deletes"));
        }
        return BadRecord.ambiguous(Doubt.of(
                Rule.FIX_FLAG,
                fact + ", which may mean that the record has no valid fix",
                Advice.of(
                        "to leave such records out",
                        ReadOption.WHERE,
                        "!has(" + name + ") || " + name + " != " + Cel.constant(value))));
    }
}
