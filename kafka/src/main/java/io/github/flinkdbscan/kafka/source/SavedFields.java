package io.github.flinkdbscan.kafka.source;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.Formulas;
import io.github.flinkdbscan.formats.fields.InferredFields;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A job's choice of fields, as checkpoints hold it in JSON. A component is never renamed.
 *
 * @param asked those of the user's options that bear on what was found
 * @param inUse by the part that it plays, each field or setting that a point's place in a window depends on; null in state
 *     from before format 3
 */
record SavedFields(
        String asked, InferredFields found, @Nullable Map<String, String> inUse) {
    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final Pattern QUOTED_OR_SPACE = Pattern.compile("(?s)((['\"`])(?:\\\\.|(?!\\2).)*+\\2)|\\s");

    static SavedFields of(ReadPlan plan, InferredFields found) {
        FieldChoice fields = plan.fields();
        Map<String, String> inUse = new TreeMap<>();
        inUse.put("position", String.join(",", fields.position().contains("") ? found.position() : fields.position()));
        inUse.put(
                "time",
                String.join(
                        ",",
                        fields.time().isEmpty() && !found.times().isEmpty()
                                ? found.times().get(0)
                                : fields.time()));
        inUse.put("id", fields.id() == null ? String.join(",", found.ids()) : fields.id());
        inUse.put("key", Objects.toString(fields.key(), ""));
        inUse.put("weight", Objects.toString(fields.weight(), ""));
        inUse.put("array", Objects.toString(fields.each() == null ? found.each() : fields.each(), ""));
        inUse.put("time format", Objects.toString(plan.times().format(), ""));
        inUse.put("time zone", plan.times().zone().normalized().getId());
        List<String> definitions = Formulas.definitionsBehind(fields, String.join(",", inUse.values()));
        if (!definitions.isEmpty()) {
            inUse.put("definition", String.join("; ", definitions));
        }
        return new SavedFields(askedIn(plan), found, inUse);
    }

    static String askedIn(ReadPlan plan) {
        FieldChoice fields = plan.fields();
        return Arrays.asList(fields.position(), fields.time(), fields.id(), fields.idNeeded(), fields.each())
                .toString();
    }

    /** How a job with this plan would read the records otherwise, in words. Empty if it would not. */
    Optional<String> differenceFrom(ReadPlan plan) {
        boolean sameAsked = asked.equals(askedIn(plan));
        InferredFields now = plan.found();
        if (inUse == null) {
            return now == null || described(found, sameAsked).equals(described(now, sameAsked))
                    ? Optional.empty()
                    : Optional.of("[" + found.description() + "], but the job asks for [" + now.description() + "]");
        }
        Map<String, String> wanted = Objects.requireNonNull(of(plan, sameAsked || now == null ? found : now).inUse);
        List<String> changed = Stream.concat(inUse.keySet().stream(), wanted.keySet().stream())
                .distinct()
                .filter(part -> !meaningOf(part, inUse.get(part)).equals(meaningOf(part, wanted.get(part))))
                .toList();
        return changed.isEmpty()
                ? Optional.empty()
                : Optional.of(listed(changed, inUse) + ", but the job asks for " + listed(changed, wanted));
    }

    /** Older state has the key and the weight only at the end of its description, and other spellings that vary with the sample. */
    private static String described(InferredFields fields, boolean onlyKeyAndWeight) {
        String text = fields.description().replaceAll(" \\(else .*?\\)(?=,|$)|, within = .*", "");
        return onlyKeyAndWeight ? text.replaceFirst("(?s).*?(?=, (key|weight) = |$)", "") : text;
    }

    /**
     * A part's value without what can't change its meaning. A field's name counts without case, spaces or underscores, and an
     * expression without the spaces outside its quotes. In a time format every character counts.
     */
    private static String meaningOf(String part, @Nullable String value) {
        String text = Objects.toString(value, "");
        return switch (part) {
            case "time format", "time zone" -> text;
            case "definition" -> QUOTED_OR_SPACE.matcher(text).replaceAll("$1");
            default -> text.toLowerCase(Locale.ROOT).replaceAll("[ _]", "");
        };
    }

    private static String listed(List<String> parts, Map<String, String> values) {
        return parts.stream()
                .map(part -> meaningOf(part, values.get(part)).isEmpty()
                        ? "no " + part
                        : part + " '" + values.get(part) + "'")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    String toJson() {
        return MAPPER.valueToTree(this).toString();
    }

    static SavedFields parse(String json) {
        try {
            return MAPPER.readValue(json, SavedFields.class);
        } catch (IOException e) {
            throw new UncheckedIOException("the saved choice of fields can't be read", e);
        }
    }
}
