package io.github.flinkdbscan.jobs.capture;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.PartitionReads;
import io.github.flinkdbscan.kafka.source.InputTopic;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Saves a span of a topic. It reads as a viewer, in no consumer group, and so commits nothing. */
public final class Capturing {
    /** Past the job's own delay, so that a replay can try a longer one. */
    private static final long MORE_DELAY_MILLIS = Duration.ofMinutes(5).toMillis();

    private static final int WINDOWS_NAMED = 5;

    /** What is captured, and how it is read. The rules have the span. */
    public record Span(InputTopic topic, ReadPlan plan, TimeRules rules, long capturedAt) {
        long longestDelay() {
            return rules.delay() + MORE_DELAY_MILLIS;
        }
    }

    private final Span span;
    private final Path folder;
    private final SortedSet<Long> windowsAfterSilence = new TreeSet<>();

    public Capturing(Span span, Path folder) {
        this.span = span;
        this.folder = folder;
    }

    /** Writes the messages and the manifest. {@code doubts} are those that the caller has found. */
    public Manifest run(KafkaAccess access, boolean hasRegistry, List<String> doubts) throws IOException {
        List<Manifest.Partition> partitions = new ArrayList<>();
        try (KafkaConsumer<byte[], byte[]> consumer = access.openInputViewer()) {
            Map<TopicPartition, Long> starts = new TreeMap<>(Comparator.comparingInt(TopicPartition::partition));
            starts.putAll(span.topic.start());
            Map<TopicPartition, Long> ends = consumer.endOffsets(starts.keySet(), PartitionReads.TIMEOUT);
            long firstSentAt = starts.entrySet().stream()
                    .map(start -> PartitionReads.first(
                            consumer, start.getKey(), start.getValue(), ends.getOrDefault(start.getKey(), 0L)))
                    .filter(Objects::nonNull)
                    .mapToLong(ConsumerRecord::timestamp)
                    .min()
                    .orElse(0);
            for (Map.Entry<TopicPartition, Long> start : starts.entrySet()) {
                partitions.add(capture(consumer, start.getKey(), start.getValue(), ends, firstSentAt));
            }
        } catch (KafkaException | Registry.Unavailable e) {
            throw new IOException("reading '" + span.topic.name() + "' failed: "
                    + access.withoutSecrets(String.valueOf(e.getMessage())));
        }
        if (partitions.stream().allMatch(partition -> partition.messages() == 0)) {
            throw new IOException("'" + span.topic.name() + "' has no record from "
                    + Instant.ofEpochMilli(span.rules.from()) + " until " + Instant.ofEpochMilli(span.rules.until()));
        }
        Manifest manifest = new Manifest(
                Manifest.FORMAT,
                span.topic.name(),
                Instant.ofEpochMilli(span.rules.from()).toString(),
                Instant.ofEpochMilli(span.rules.until()).toString(),
                Instant.ofEpochMilli(span.capturedAt).toString(),
                span.longestDelay(),
                hasRegistry,
                partitions,
                Stream.concat(doubts.stream(), ownDoubts().stream()).toList());
        manifest.write(folder);
        return manifest;
    }

    private Manifest.Partition capture(
            KafkaConsumer<byte[], byte[]> consumer,
            TopicPartition partition,
            long start,
            Map<TopicPartition, Long> ends,
            long heardAt)
            throws IOException {
        try (PartitionCapture capture =
                new PartitionCapture(span, partition.partition(), folder, heardAt, windowsAfterSilence)) {
            PartitionReads.read(consumer, Map.of(partition, start), ends, record -> {
                try {
                    return capture.take(record);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            return capture.finish();
        }
    }

    private List<String> ownDoubts() {
        List<String> doubts = new ArrayList<>();
        if (!windowsAfterSilence.isEmpty()) {
            int more = windowsAfterSilence.size() - WINDOWS_NAMED;
            doubts.add(
                    "a partition had been silent for --idle-timeout before it brought records for the windows that end at "
                            + windowsAfterSilence.stream()
                                    .limit(WINDOWS_NAMED)
                                    .map(end -> Instant.ofEpochMilli(end).toString())
                                    .collect(Collectors.joining(", "))
                            + (more > 0
                                    ? " and " + more + " more, up to "
                                            + Instant.ofEpochMilli(windowsAfterSilence.last())
                                    : "")
                            + "; the live job may have closed those by its clock, and rejected as late what a replay clusters");
        }
        long lastClosed = span.rules.windows().startOf(span.capturedAt - span.rules.delay());
        if (lastClosed < span.rules.until()) {
            doubts.add("the windows that end after " + Instant.ofEpochMilli(lastClosed)
                    + " were still open, and the live job may have got more records for them");
        }
        return doubts;
    }
}
