package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.PartitionReads;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Finds out, before a new job starts, whether retention has deleted records of the first windows that it is to write. */
public final class DeletedStart {
    private static final int MESSAGES_READ = 20;

    /** The middle of so many times stands for the first, so that one stray does not count. */
    private static final int TIMES_TAKEN = 3;

    private DeletedStart() {}

    /**
     * Warns of such a loss. If the user asked for a time to start from, each partition that has lost some of it is started
     * at offset 0, so that its reader reports the deleted offsets as it does any others.
     */
    public static InputTopic check(
            KafkaAccess access, Topics topics, InputTopic input, ReadPlan plan, TimeRules rules, Consumer<String> notes)
            throws IOException, InterruptedException {
        Map<TopicPartition, Long> retained =
                topics.offsets(List.copyOf(input.start().keySet()), OffsetSpec.earliest());
        retained.entrySet()
                .removeIf(first ->
                        first.getValue() == 0 || input.start().getOrDefault(first.getKey(), 0L) > first.getValue());
        if (retained.isEmpty()) {
            return input;
        }
        Map<TopicPartition, Long> deletedUpTo = new HashMap<>();
        try (KafkaConsumer<byte[], byte[]> consumer = access.openInputViewer()) {
            Map<TopicPartition, Long> ends = consumer.endOffsets(retained.keySet(), PartitionReads.TIMEOUT);
            retained.forEach((partition, offset) -> firstTime(
                            consumer, plan, partition, offset, ends.getOrDefault(partition, 0L))
                    .ifPresent(time -> deletedUpTo.put(partition, time + rules.delay())));
        } catch (KafkaException | Registry.Unavailable e) {
            // Without a first time, any of the deleted records may have been wanted.
        }
        boolean askedForATime = rules.from() != Long.MIN_VALUE;
        retained.keySet()
                .removeIf(partition -> deletedUpTo.containsKey(partition)
                        ? deletedUpTo.get(partition) < rules.from()
                        : !askedForATime);
        if (retained.isEmpty()) {
            return input;
        }
        notes.accept(warning(input.name(), retained.keySet(), deletedUpTo, rules));
        Map<TopicPartition, Long> start = new HashMap<>(input.start());
        retained.keySet().stream().filter(partition -> askedForATime).forEach(partition -> start.put(partition, 0L));
        return input.from(start);
    }

    private static String warning(
            String topic, Set<TopicPartition> cut, Map<TopicPartition, Long> deletedUpTo, TimeRules rules) {
        String whole = cut.stream()
                .filter(deletedUpTo::containsKey)
                .map(deletedUpTo::get)
                .max(Long::compare)
                .map(time -> "the first whole window starts at " + Instant.ofEpochMilli(rules.windowEnd(time)))
                .orElse("");
        String unknown = deletedUpTo.keySet().containsAll(cut)
                ? ""
                : "a partition has no record left to show how far its loss goes";
        return "warning: retention has deleted the first records of '" + topic + "', so early windows may lack points; "
                + whole + (whole.isEmpty() || unknown.isEmpty() ? "" : ", though ") + unknown;
    }

    private static OptionalLong firstTime(
            KafkaConsumer<byte[], byte[]> consumer, ReadPlan plan, TopicPartition partition, long offset, long end) {
        List<Long> times = new ArrayList<>();
        if (plan.found() != null) {
            MessageDecoder decoder = new MessageDecoder(plan);
            PartitionReads.read(
                    consumer,
                    Map.of(partition, offset),
                    Map.of(partition, Math.min(end, offset + MESSAGES_READ)),
                    record -> {
                        decoder.decode(
                                TopicSample.messageOf(record),
                                result -> Optional.ofNullable(result.reading())
                                        .ifPresent(reading -> times.add(reading.millis())));
                        return times.size() < TIMES_TAKEN;
                    });
        }
        long[] first = times.stream()
                .limit(TIMES_TAKEN)
                .mapToLong(Long::longValue)
                .sorted()
                .toArray();
        return first.length == 0 ? OptionalLong.empty() : OptionalLong.of(first[(first.length - 1) / 2]);
    }
}
