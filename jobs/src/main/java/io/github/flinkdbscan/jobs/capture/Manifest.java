package io.github.flinkdbscan.jobs.capture;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.github.flinkdbscan.kafka.time.Progress;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * A capture's {@code capture.json}. The names of the components are those in the file.
 *
 * @param from the start of the first window
 * @param until the end of the last
 * @param longestDelay in milliseconds, the most that a record can be late by and still be in the capture
 * @param registry whether the job had a schema registry
 * @param doubts what the live answer may have depended on that is not here, a sentence each
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Manifest(
        int format,
        String topic,
        String from,
        String until,
        String capturedAt,
        long longestDelay,
        boolean registry,
        List<Partition> partitions,
        List<String> doubts)
        implements Serializable {
    public static final String FILE = "capture.json";
    public static final String SETTINGS = "settings.conf";
    static final int FORMAT = 2;
    static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    /**
     * One partition.
     *
     * @param messages how many its file has
     * @param timeBefore in epoch milliseconds, how far its time had come before those; empty if it had none
     */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Partition(int partition, long messages, List<Long> timeBefore) implements Serializable {
        static Partition of(int number, long messages, Progress before) {
            return new Partition(number, messages, before.equals(Progress.NONE) ? List.of() : List.of(before.time()));
        }

        Progress progress() {
            return timeBefore.isEmpty() ? Progress.NONE : new Progress(timeBefore.get(0), timeBefore.get(0));
        }

        Path fileIn(Path folder) {
            return MessageFile.of(folder, partition);
        }
    }

    /** Another program's file of that name does not make a folder a capture, and so has to be told by the settings beside it. */
    public static boolean isCapture(Path folder) {
        return Files.isRegularFile(folder.resolve(FILE)) && Files.isRegularFile(folder.resolve(SETTINGS));
    }

    /** Those that a replay reads, and so must not write. */
    public static List<Path> filesIn(Path folder) throws IOException {
        return Stream.concat(
                        Stream.of(FILE, SETTINGS).map(folder::resolve),
                        read(folder).partitions.stream().map(partition -> partition.fileIn(folder)))
                .toList();
    }

    static Manifest read(Path folder) throws IOException {
        Path file = folder.resolve(FILE);
        try {
            JsonNode tree = MAPPER.readTree(file.toFile());
            if (tree.path("format").asInt() > FORMAT) {
                throw new IOException(file + " has format "
                        + tree.path("format").asInt() + ", and this version reads up to " + FORMAT);
            }
            Manifest manifest = MAPPER.treeToValue(tree, Manifest.class);
            if (manifest == null
                    || millis(manifest.from) >= millis(manifest.until)
                    || millis(manifest.capturedAt) < 0) {
                throw new IOException(file + " is damaged: it has no span of time");
            }
            return manifest;
        } catch (JsonProcessingException | DateTimeException | ArithmeticException | IllegalArgumentException e) {
            throw new IOException(
                    file + " is damaged: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    void write(Path folder) throws IOException {
        Files.writeString(
                folder.resolve(FILE), MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n");
    }

    static long millis(String time) {
        return Instant.parse(time).toEpochMilli();
    }
}
