package io.github.flinkdbscan.formats.option;

import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes the parts of the expressions that advice holds. */
public final class Cel {
    private static final Pattern PATH = Pattern.compile("[A-Za-z_]\\w*+(?:\\.[A-Za-z_]\\w*+)*+");
    private static final Pattern KEYWORD = Pattern.compile("\\b(true|false|null|in)\\b");
    private static final Pattern BARE_CONSTANT = Pattern.compile("true|false|-?(0|[1-9]\\d{0,17})(\\.\\d+)?");

    private Cel() {}

    public static String field(String name) {
        return PATH.matcher(name).matches() && !KEYWORD.matcher(name).find() ? name : "`" + name + "`";
    }

    /** A constant that equals a field which is written so. */
    public static String constant(String text) {
        return BARE_CONSTANT.matcher(text).matches()
                ? text
                : "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
    }

    public static String definition(String name, String expression) {
        return field(name) + "=" + expression;
    }

    public static String time(Instant time) {
        return "timestamp(\"" + time + "\")";
    }

    /** The text of several fields, with spaces between. */
    public static String joined(List<String> fields) {
        return fields.stream().map(Cel::field).collect(Collectors.joining(" + \" \" + "));
    }
}
