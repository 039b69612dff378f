package io.github.flinkdbscan.formats.option;

import java.util.List;
import java.util.stream.Collectors;

/** Writes options and commands for a user to paste into a shell. */
public final class ShellWords {
    private ShellWords() {}

    public static String quoted(String word) {
        return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** With nothing that a terminal would act on. */
    public static String line(List<String> words) {
        return words.stream()
                .map(word -> quoted(word.replaceAll("\\p{Cc}", "?")))
                .collect(Collectors.joining(" "));
    }
}
