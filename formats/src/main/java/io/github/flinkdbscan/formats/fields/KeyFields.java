package io.github.flinkdbscan.formats.fields;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A key or an id that is made of several fields, which the user names with commas between them. */
final class KeyFields {
    private KeyFields() {}

    /** Its fields among a record's. A field whose own name has the commas is meant whole. */
    static List<String> in(FieldNames names, @Nullable String given) {
        return given != null
                        && names.matching(given).stream()
                                .anyMatch(field -> names.name(field).contains(","))
                ? List.of(given)
                : split(given);
    }

    static List<String> split(@Nullable String given) {
        return given == null
                ? List.of()
                : !given.contains(",")
                        ? List.of(given)
                        : Arrays.stream(given.split(",", -1)).map(String::strip).toList();
    }

    /** Joins values with bars. A bar or backslash within one gets a backslash, so that different values never give one key. */
    static String joined(List<String> values) {
        return values.stream()
                .map(value -> value.replace("\\", "\\\\").replace("|", "\\|"))
                .collect(Collectors.joining("|"));
    }
}
