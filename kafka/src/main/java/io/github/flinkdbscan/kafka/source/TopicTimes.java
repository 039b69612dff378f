package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.PartitionReads;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.kafka.time.TimeSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Looks at the times in a topic, beside the job's own reading. Each method throws {@link KafkaException} if the brokers don't answer,
 * and {@link Registry.Unavailable} if a schema can't be had.
 *
 * @param plan must have its fields chosen
 */
record TopicTimes(KafkaAccess access, InputTopic input, ReadPlan plan, TimeRules rules) {
    /** Disorder shows only among neighbours, so it takes more records than the fields do. */
    private static final int SAMPLE_FACTOR = 10;

    private static final int FIRST_MESSAGES = 20;

    /** The middle one of so many messages stands for a partition's first, so that one stray does not count. */
    private static final int FIRST_TIMES = 3;

    TimeSample sample() {
        return sampleOf(TopicSample.read(access, input, SAMPLE_FACTOR));
    }

    /** The rules' choice with a delay that fits the sample, unless it has one. It is refused if the user must decide. */
    TimeChoice choose(TimeSample sample) throws Ambiguous {
        TimeChoice choice = rules.choice();
        Optional<String> problem =
                sample.whyTimesAreAhead().or(() -> choice.isSettled() ? Optional.empty() : sample.whyNoDelayFits());
        if (problem.isPresent()) {
            throw new Ambiguous(problem.get());
        }
        return choice.isSettled() ? choice : choice.withDelay(sample.delay());
    }

    /** The newest time among the records before the start, or {@link TimeRules#NEVER} if there is none. */
    long newestPassedOver() {
        return sampleOf(TopicSample.beforeStart(access, input)).newest();
    }

    /** The partitions whose last records before the start have times that the job wants. */
    Set<Integer> partitionsStartedTooLate() {
        MessageDecoder decoder = new MessageDecoder(plan);
        return TopicSample.beforeStart(access, input).stream()
                .filter(message -> timesIn(message, decoder).stream().anyMatch(time -> time >= rules.from()))
                .map(Message::partition)
                .collect(Collectors.toSet());
    }

    /** For each partition, the time of its first records from an offset on. A partition that has none is left out. */
    Map<TopicPartition, Long> firstTimes(Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, Long> first = new HashMap<>();
        MessageDecoder decoder = new MessageDecoder(plan);
        try (KafkaConsumer<byte[], byte[]> consumer = access.openInputViewer()) {
            Map<TopicPartition, Long> ends = consumer.endOffsets(offsets.keySet(), PartitionReads.TIMEOUT);
            offsets.forEach((partition, offset) -> {
                List<Long> times = new ArrayList<>();
                long end = Math.min(ends.getOrDefault(partition, 0L), offset + FIRST_MESSAGES);
                PartitionReads.read(consumer, Map.of(partition, offset), Map.of(partition, end), record -> {
                    long sentAt = TimeRules.sentAt(record.timestamp(), System.currentTimeMillis());
                    // As in the job itself, a fast clock counts only up to when it was sent, and one from the future
                    // not at all.
                    timesIn(TopicSample.messageOf(record), decoder).stream()
                            .filter(time -> time - sentAt <= rules.ahead())
                            .min(Long::compare)
                            .ifPresent(time -> times.add(Math.min(time, sentAt)));
                    return times.size() < FIRST_TIMES;
                });
                List<Long> sorted = times.stream().limit(FIRST_TIMES).sorted().toList();
                if (!sorted.isEmpty()) {
                    first.put(partition, sorted.get((sorted.size() - 1) / 2));
                }
            });
        }
        return first;
    }

    private TimeSample sampleOf(List<Message> messages) {
        TimeSample sample = new TimeSample(rules, System.currentTimeMillis());
        MessageDecoder decoder = new MessageDecoder(plan);
        for (Message message : messages) {
            sample.add(message.partition(), message.offset(), message.timestamp(), timesIn(message, decoder));
        }
        return sample;
    }

    private static List<Long> timesIn(Message message, MessageDecoder decoder) {
        List<Long> times = new ArrayList<>();
        decoder.decode(message, result -> {
            if (result instanceof Reading reading) {
                times.add(reading.millis());
            }
        });
        return times;
    }
}
