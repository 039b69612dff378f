package io.github.flinkdbscan.formats.output;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.value.Decimal;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The kept fields as columns. Their names, where all fields are kept, and their types are known only once it has been
 * {@linkplain #add shown} every reading. Not thread-safe.
 */
public final class KeptColumns {
    private static final int MOST_COLUMNS = 1000;
    private static final int DIGITS_OF_A_DOUBLE = 15;

    /** No leading zero, which marks an id, and no more digits than a long or a double holds. */
    private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");

    private static final Pattern REAL =
            Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,20}([eE][-+]?\\d{1,2})?|[eE][-+]\\d{1,2})?");
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,6})?Z");

    /** Empty for a field that has had no value. */
    private final Map<String, Set<Column.Kind>> kinds = new LinkedHashMap<>();

    private final Set<String> tooLongForReal = new HashSet<>();
    private final FieldChoice fields;
    private final boolean typed;
    private final boolean fromText;
    private final List<ReadPlan> inputs;

    /** Unless they are {@code typed}, all are text. */
    public KeptColumns(List<ReadPlan> inputs, boolean typed) {
        this.typed = typed;
        fields = inputs.get(0).fields();
        fromText = inputs.stream().anyMatch(input -> !input.format().hasTypes());
        this.inputs = inputs;
        fields.keep().forEach(name -> kinds.put(name, EnumSet.noneOf(Column.Kind.class)));
    }

    public boolean needsEveryReading() {
        return fields.keepsAll() || (typed && !kinds.isEmpty());
    }

    public void add(Reading reading) throws IOException {
        for (Map.Entry<String, JsonNode> field :
                Attributes.parse(Objects.requireNonNull(reading.attributes())).properties()) {
            Set<Column.Kind> seen = kinds.computeIfAbsent(field.getKey(), name -> EnumSet.noneOf(Column.Kind.class));
            if (typed && !seen.contains(Column.Kind.TEXT) && !isEmpty(field.getValue())) {
                Column.Kind kind = kindOf(field.getValue(), reading);
                seen.add(kind);
                if (kind == Column.Kind.WHOLE
                        && field.getValue().asText().replace("-", "").length() > DIGITS_OF_A_DOUBLE) {
                    tooLongForReal.add(field.getKey());
                }
            }
        }
        if (kinds.size() > MOST_COLUMNS) {
            throw new IOException("the kept fields have more than the limit of " + MOST_COLUMNS
                    + " names; name those that you want with " + ReadOption.KEEP + ", or write JSON Lines");
        }
    }

    private boolean isEmpty(JsonNode value) {
        return value.isNull()
                || (fromText && value.isTextual() && value.textValue().isEmpty());
    }

    private Column.Kind kindOf(JsonNode value, Reading reading) {
        String text = value.isTextual() ? spelt(value.asText(), reading) : value.asText();
        if (value.isTextual() && !fromText) {
            return isTime(text) ? Column.Kind.TIME : Column.Kind.TEXT;
        }
        if (value.isIntegralNumber()
                ? value.canConvertToLong()
                : WHOLE.matcher(text).matches()) {
            return Column.Kind.WHOLE;
        }
        if (value.isFloatingPointNumber()
                ? Double.isFinite(value.doubleValue())
                : REAL.matcher(text).matches()) {
            return Column.Kind.REAL;
        }
        if (text.equals("true") || text.equals("false")) {
            return Column.Kind.FLAG;
        }
        return isTime(text) ? Column.Kind.TIME : Column.Kind.TEXT;
    }

    /** A number of an input with decimal commas as Java writes it. There 1.234 is a thousand and more, and 1.5 is no number. */
    private String spelt(String text, Reading reading) {
        Decimal decimal =
                inputs.get(inputs.size() == 1 ? 0 : reading.origin().part()).decimal();
        try {
            return decimal == Decimal.COMMA && Decimal.isNumber(text) ? decimal.checked(text, "value") : text;
        } catch (BadRecord e) {
            return "";
        }
    }

    private static boolean isTime(String text) {
        try {
            return TIME.matcher(text).matches()
                    && Instant.parse(text).toString().startsWith(text.substring(0, 19));
        } catch (DateTimeException e) {
            return false;
        }
    }

    /** Adds one column for each. A name that the table has already gets a prefix. */
    public <T> void addTo(TableColumns<T> table, Function<T, Reading> reading) {
        Attributes attributes = new Attributes();
        kinds.forEach((name, seen) -> {
            Column.Kind kind =
                    seen.equals(EnumSet.of(Column.Kind.WHOLE, Column.Kind.REAL)) && !tooLongForReal.contains(name)
                            ? Column.Kind.REAL
                            : seen.size() == 1 ? seen.iterator().next() : Column.Kind.TEXT;
            // Most readers ignore letter case in names, but released tables have the headings that they have.
            boolean asReleased = !typed && fields.keep().contains(name);
            table.add(
                    true,
                    asReleased && !table.hasExactly(name) ? name : table.freeHeading(name, "attributes_"),
                    kind,
                    result -> valueOf(kind, attributes.get(reading.apply(result), name), reading.apply(result)));
        });
    }

    private @Nullable Object valueOf(Column.Kind kind, @Nullable Object value, Reading reading) {
        if (kind == Column.Kind.TEXT || value == null) {
            return value;
        }
        String text = value instanceof String written ? spelt(written, reading) : value.toString();
        return text.isEmpty()
                ? null
                : switch (kind) {
                    case WHOLE -> Long.valueOf(text);
                    case REAL -> Double.valueOf(text);
                    case FLAG -> Boolean.valueOf(text);
                    default -> Instant.parse(text);
                };
    }
}
