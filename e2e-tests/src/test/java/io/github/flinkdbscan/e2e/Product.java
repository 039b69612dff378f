package io.github.flinkdbscan.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The distribution, as a user gets it from the archive. */
final class Product {
    static final Path ROOT = Path.of(System.getProperty("flinkdbscan.root"));
    static final Path HOME = unpack();

    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Product() {}

    /** Splits each text at its spaces, and takes a list's elements and any other argument whole. */
    static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof String text
                        ? Arrays.stream(text.split(" "))
                        : argument instanceof Object[] group
                                ? words(group).stream()
                                : argument instanceof List<?> whole
                                        ? whole.stream().map(String::valueOf)
                                        : Stream.of(argument.toString()))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    static Running start(Object... arguments) throws IOException {
        return start(Map.of(), null, arguments);
    }

    static Running start(Map<String, String> environment, Path input, Object... arguments) throws IOException {
        return new Running(
                Stream.concat(Stream.of(HOME.resolve("flink-dbscan").toString()), words(arguments).stream())
                        .toList(),
                environment,
                input);
    }

    static Running run(int status, Object... arguments) throws IOException, InterruptedException {
        try (Running running = start(arguments)) {
            return running.endsWith(status);
        }
    }

    static JsonNode json(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Into a folder with a space in its name. */
    private static Path unpack() {
        try {
            Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "unpacked here")
                    .toAbsolutePath();
            Path archive =
                    ROOT.resolve("jobs/target/flink-dbscan-" + System.getProperty("flinkdbscan.version") + ".tar.gz");
            Tools.run(Map.of(), List.of("tar", "-xzf", archive.toString(), "-C", folder.toString()));
            return folder.resolve("flink-dbscan");
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
