package io.github.flinkdbscan.jobs.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text of a {@code --config} file: a setting on each line, such as {@code window = 5m}. */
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
                .map(String::strip)
                .toList();
        List<Setting> settings = new ArrayList<>();
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            if (!line.isEmpty() && !line.startsWith("#")) {
                settings.add(settingIn(line, number));
            }
        }
        return settings;
    }

    /** The line that gives this value back. An expression may be typed on several lines, and means the same on one. */
    static String lineOf(String name, String value) {
        String flat = value.replaceAll("\\r\\n?|\\n", " ");
        if (flat.equals(flat.strip()) && !QUOTED.matcher(flat).matches()) {
            return name + " = " + flat + "\n";
        }
        String quote = flat.contains("\"") ? "'" : "\"";
        if (flat.contains(quote)) {
            return name + " = " + flat.strip() + "\n";
        }
        return name + " = " + quote + flat + quote + "\n";
    }

    /** A message does not show the line, which may hold a secret. */
    private static Setting settingIn(String line, int number) {
        Matcher setting = SETTING.matcher(line);
        if (line.indexOf('\uFFFD') >= 0) {
            throw new IllegalArgumentException("line " + number + " is not UTF-8");
        }
        if (!setting.matches()) {
            throw new IllegalArgumentException("line " + number + " is not a name and a value, such as 'window = 5m'");
        }
        String value = setting.group(2);
        boolean quoted = value != null && QUOTED.matcher(value).matches();
        return new Setting(number, setting.group(1), quoted ? value.substring(1, value.length() - 1) : value);
    }
}
