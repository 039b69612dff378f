package io.github.flinkdbscan.formats.option;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Options that settle a doubt. A {@link ReadOption#FIELD} or {@link ReadOption#WHERE} goes after those that were given, and
 * any other takes the place of the one that was given.
 *
 * @param purpose stands before the word "give", as "to leave them out" does
 */
public record Advice(String purpose, List<Setting> settings) {
    /** One option. The value is null if it takes none. */
    public record Setting(ReadOption option, @Nullable String value) {
        /** Such an option adds to those that were given. */
        public boolean isExpression() {
            return option == ReadOption.FIELD || option == ReadOption.WHERE;
        }
    }

    public static Advice of(String purpose, ReadOption option, @Nullable String value) {
        return new Advice(purpose, List.of(new Setting(option, value)));
    }

    public Advice and(ReadOption option, String value) {
        return new Advice(
                purpose,
                Stream.concat(settings.stream(), Stream.of(new Setting(option, value)))
                        .toList());
    }

    /** As a command takes them. */
    public List<String> words() {
        return settings.stream()
                .flatMap(setting ->
                        Stream.concat(Stream.of(setting.option().toString()), Stream.ofNullable(setting.value())))
                .toList();
    }

    @Override
    public String toString() {
        return purpose + " give " + ShellWords.line(words());
    }
}
