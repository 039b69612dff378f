package io.github.flinkdbscan.jobs.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text of a {@code --config} file: a setting on each line, such as {@code window = 5m}. A value of several lines stands under
 * its name, with a bar before each line.
 */
final class ConfigFile {
    private static final int MOST_BYTES = 1 << 20;
    private static final Pattern SETTING =
            Pattern.compile("(?s)(?:--|-D)?(\\w[\\w.-]*+)(?:(?:\\s*+[=:]|\\s)\\s*+(.*+))?");
    private static final Pattern QUOTED = Pattern.compile("'([^']*+)'|\"([^\"]*+)\"");

    /** The value is null where the line has the name alone. */
    record Setting(int line, String name, @Nullable String value) {
        /** No flag has a dot in its name. */
        boolean isForFlink() {
            return name.contains(".");
        }

        IllegalArgumentException wrong(String why) {
            return new IllegalArgumentException("line " + line + ": " + why);
        }
    }

    private ConfigFile() {}

    /** Throws {@link IllegalArgumentException} with what is wrong, but not the file's name. */
    static List<Setting> read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return parse(in.readNBytes(MOST_BYTES + 1));
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    e instanceof NoSuchFileException ? "there is no such file" : "it can't be read: " + e.getMessage(),
                    e);
        }
    }

    static List<Setting> parse(byte[] bytes) {
        if (bytes.length > MOST_BYTES) {
            throw new IllegalArgumentException("it is longer than the limit of 1 MiB");
        }
        boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
        List<String> lines = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                .replace("\uFEFF", "")
                .lines()
                .toList();
        List<Setting> settings = new ArrayList<>();
        for (int next = 0; next < lines.size(); ) {
            String line = lines.get(next++).strip();
            int number = next;
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            Setting setting = settingIn(requireUtf8(line, number), number);
            List<String> below = new ArrayList<>();
            while (Objects.toString(setting.value(), "").isEmpty()
                    && next < lines.size()
                    && lines.get(next).stripLeading().startsWith("|")) {
                below.add(requireUtf8(lines.get(next).stripLeading().substring(1), ++next));
            }
            settings.add(below.isEmpty() ? setting : new Setting(number, setting.name(), String.join("\n", below)));
        }
        return settings;
    }

    /** The text that gives this value back. */
    static String lineOf(String name, String value) {
        if (value.equals(value.strip())
                && value.lines().count() <= 1
                && !QUOTED.matcher(value).matches()) {
            return name + " = " + value + "\n";
        }
        return name + " =\n  |" + value.replaceAll("\\r\\n?|\\n", "\n  |") + "\n";
    }

    private static String requireUtf8(String line, int number) {
        if (line.indexOf('\uFFFD') >= 0) {
            throw new IllegalArgumentException("line " + number + " is not UTF-8");
        }
        return line;
    }

    /** A message does not show the line, which may hold a secret. */
    private static Setting settingIn(String line, int number) {
        Matcher setting = SETTING.matcher(line);
        if (!setting.matches()) {
            throw new IllegalArgumentException("line " + number + " is not a name and a value, such as 'window = 5m'");
        }
        String value = setting.group(2);
        boolean quoted = value != null && QUOTED.matcher(value).matches();
        return new Setting(number, setting.group(1), quoted ? value.substring(1, value.length() - 1) : value);
    }
}
