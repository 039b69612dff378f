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
        /** The value means no fix, whatever other records have. */
        SURE,
        /** It does so if the sample has a good value too. Some devices never fill the field in. */
        IF_FILLED_IN,
        /** It may do so if most of the sample has a good value, but other things go by this name as well. */
        UNSURE,
        /** The row is deleted or taken back. Unlike the others, this holds for sensor points too. */
        DELETED
    }

    /** A kind of field, by its name; the values that mean no position; and those that mean one. */
    private record Flag(Trust trust, Pattern name, Pattern bad, Pattern good) {

        Flag(Trust trust, String name, String bad, String good) {
            this(trust, Pattern.compile(name), Pattern.compile("(?i)" + bad), Pattern.compile("(?i)" + good));
        }
    }

    private static final String OF_GPS = "(gps|gnss|position|pos|location|loc)?";
    private static final String ZERO = "0(\\.0*)?";
    private static final String FALSE = "false|f|no|n|" + ZERO;
    private static final String TRUE = "true|t|yes|y|1";
    private static final String NO_FIX = "(gps[ _-]?)?no[ _-]?(fix|gps)|fix[ _-]?none|not[ _-]?located";
    private static final String INVALID = NO_FIX + "|V|none|invalid|void|no[ _-]?(signal|lock)|not[ _-]?(fixed|valid)";
    private static final String DELETE = "deleted?|-[DU]|update_(before|preimage)";

    private static final List<Flag> FLAGS = List.of(
            new Flag(
                    Trust.SURE,
                    "(is|has)?" + OF_GPS
                            + "(is|has)?(fix)?(valid|validity|fix|located)(ok|fix|flag|gps|position)?|(gps|gnss)(lock|locked|fixed|ok)",
                    FALSE + "|" + INVALID,
                    ""),
            new Flag(Trust.SURE, OF_GPS + "(is)?(invalid|nofix)", TRUE, ""),
            new Flag(Trust.SURE, "(gps|gnss|fix)(fix)?(status|state|quality|type|mode)", INVALID, ""),
            new Flag(Trust.SURE, OF_GPS + "(status|state|quality|type|mode)", NO_FIX, ""),
            new Flag(Trust.IF_FILLED_IN, OF_GPS + "(status|state)", "V|invalid|void|no[ _-]?(signal|lock)", "A|valid"),
            new Flag(Trust.IF_FILLED_IN, OF_GPS + "fixmode|gpsmode", "[01]", "3d?"),
            new Flag(Trust.IF_FILLED_IN, "(gps|gnss|fix)(fix)?(quality|qual|type)", ZERO, "[1-8](\\.0*)?"),
            new Flag(
                    Trust.IF_FILLED_IN,
                    OF_GPS + "(n|num|number)?(of)?(sats?|satellites|sv)(used|inuse|count|visible)?",
                    ZERO,
                    "[1-9]\\d?(\\.0*)?"),
            new Flag(
                    Trust.IF_FILLED_IN,
                    OF_GPS + "[hp]dop",
                    "9{2,}(\\.\\d*)?|25\\.50?",
                    "(?!" + ZERO + "$)\\d(\\.\\d*)?"),
            new Flag(Trust.UNSURE, "mode", "[01]", "3"),
            new Flag(Trust.UNSURE, OF_GPS + "fixtype", "1", "3"),
            new Flag(Trust.UNSURE, "quality|(gps|gnss|fix)status", ZERO, "[1-8](\\.0*)?"),
            new Flag(Trust.UNSURE, "(is)?stale", TRUE, FALSE),
            new Flag(Trust.UNSURE, "visible", FALSE, TRUE),
            new Flag(
                    Trust.DELETED,
                    "(cdc|change)?(op|operation)(type|code)?|(metadata)?action|rowkind|changetype",
                    "d|" + DELETE,
                    ""),
            new Flag(Trust.DELETED, "type|kind|event(type)?", DELETE, ""),
            new Flag(Trust.DELETED, "eventname", "remove", ""),
            new Flag(Trust.DELETED, "(is|fivetran)?deleted", TRUE, ""),
            new Flag(Trust.DELETED, "(abcdc|sdc)deletedat", "\\d.*", ""),
            new Flag(Trust.DELETED, "mzdiff", "-\\d+", ""));

    /** Beside the position and above it, a flag under such a name is about the position too. A ticket's "valid" is not. */
    private static final Pattern ABOUT_POSITION =
            Pattern.compile("gps|gnss|fix|position|location|attributes|properties|meta(data)?");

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
    }

    private static Stream<Flag> flagsNamed(String name) {
        String leaf = Names.leaf(name);
        return FLAGS.stream().filter(flag -> flag.name().matcher(leaf).matches() && Names.isEligible(name));
    }

    private static boolean applies(Flag flag, String name, ReadPlan plan, InferredFields found) {
        return plan.checks().raises(flag.trust() == Trust.UNSURE ? Rule.FIX_FLAG : Rule.NO_FIX)
                && switch (flag.trust()) {
                    case DELETED -> true;
                    case SURE -> plan.fields().gps();
                    case IF_FILLED_IN, UNSURE -> plan.fields().gps() && isShownBy(found.fixFlags(), flag, name);
                };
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
        List<String> good =
                values.stream().filter(flag.good().asMatchPredicate()).toList();
        return good.stream()
                .findFirst()
                .filter(first -> flag.trust() != Trust.UNSURE || 2 * good.size() > values.size());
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
        return switch (field.flag().trust()) {
            case DELETED -> BadRecord.noFix(fact + ", so the row is one that a change log deletes");
            case SURE, IF_FILLED_IN -> BadRecord.noFix(fact + ", so the record has no valid fix");
            case UNSURE ->
                BadRecord.ambiguous(Doubt.of(
                        Rule.FIX_FLAG,
                        fact + ", which may mean that the record has no valid fix",
                        Advice.of(
                                "to leave such records out",
                                ReadOption.WHERE,
                                "!has(" + name + ") || " + name + " != " + Cel.constant(value))));
        };
    }
}
