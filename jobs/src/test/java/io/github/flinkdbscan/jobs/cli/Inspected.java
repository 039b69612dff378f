package io.github.flinkdbscan.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs {@code inspect} in the test's own JVM. */
final class Inspected {
    static final Path FEEDS = Path.of("../formats/src/test/resources/feeds");

    private Inspected() {}

    static String text(List<String> arguments) {
        StringWriter out = new StringWriter();
        assertThat(Usage.commandLine(new InspectCommand())
                        .setOut(new PrintWriter(out, true))
                        .execute(arguments.toArray(String[]::new)))
                .as(arguments.toString())
                .isZero();
        return out.toString();
    }

    static JsonNode json(List<String> arguments) throws IOException {
        return new ObjectMapper()
                .readTree(text(
                        Stream.concat(arguments.stream(), Stream.of("--json")).toList()));
    }

    static List<String> words(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    static List<String> rules(JsonNode inspection) {
        return inspection.get("doubts").findValuesAsText("rule");
    }
}
