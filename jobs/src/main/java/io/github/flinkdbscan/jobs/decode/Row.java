package io.github.flinkdbscan.jobs.decode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One record as named texts. Nested JSON is flat here, under dotted paths. */
public final class Row {
    final List<String> names;

    /** Null for a JSON null, an object or an array. It may be shorter than the names. */
    final List<@Nullable String> texts;

    /** Gives a field as JSON, or null if it is just its text as a string. */
    final IntFunction<@Nullable String> json;

    Row(List<String> names, List<@Nullable String> texts, IntFunction<@Nullable String> json) {
        this.names = names;
        this.texts = texts;
        this.json = json;
    }

    public List<String> names() {
        return names;
    }

    public @Nullable String text(int field) {
        return field >= 0 && field < texts.size() ? texts.get(field) : null;
    }

    /** The field as JSON, whatever its kind. */
    public String json(int field) {
        String text = text(field);
        String other = field < 0 || field >= texts.size() ? null : json.apply(field);
        return other != null ? other : text == null ? "null" : JsonRows.quoted(text);
    }

    /** A copy with more text fields after these. */
    Row with(List<String> moreNames, List<@Nullable String> moreTexts) {
        List<String> allNames = new ArrayList<>(names);
        List<@Nullable String> allTexts = new ArrayList<>(texts.subList(0, Math.min(texts.size(), names.size())));
        allTexts.addAll(Collections.nCopies(names.size() - allTexts.size(), null));
        allNames.addAll(moreNames);
        allTexts.addAll(moreTexts);
        return new Row(allNames, allTexts, field -> field < names.size() ? json.apply(field) : null);
    }
}
