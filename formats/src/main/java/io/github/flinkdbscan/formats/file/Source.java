package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file to read.
 *
 * @param name as the user knows it
 * @param path where its bytes are, which may be a copy
 * @param folders those that it lies in, below the folder or archive that was given; null if it was given itself
 */
record Source(String name, Path path, @Nullable List<String> folders) {
    /** Without its extension. */
    String stem() {
        return name.replaceFirst(".*[/\\\\]", "").replaceFirst("(?i)(?<=.)(\\.[a-z]\\w*)?(\\.gz)?$", "");
    }

    /** What its place says of its records: the parts of a partitioned folder, and whichever of the others are named. */
    Map<String, String> fields(FieldChoice asked) {
        List<String> below = Objects.requireNonNullElse(folders, List.of());
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("file.name", stem());
        fields.put("file.path", name);
        fields.put(
                "file.folder",
                name.matches(".*[/\\\\].*")
                        ? name.replaceFirst("[/\\\\][^/\\\\]*$", "").replaceFirst(".*[/\\\\]", "")
                        : "");
        IntStream.range(0, below.size()).forEach(level -> fields.put("folder." + (level + 1), below.get(level)));
        fields.keySet().retainAll(asked.used().toList());
        for (String folder : below) {
            int split = folder.indexOf('=');
            if (split > 0) {
                fields.put(folder.substring(0, split), unescaped(folder.substring(split + 1)));
            }
        }
        return fields;
    }

    private static String unescaped(String value) {
        try {
            return value.equals("__HIVE_DEFAULT_PARTITION__")
                    ? ""
                    : URLDecoder.decode(value.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return value;
        }
    }
}
