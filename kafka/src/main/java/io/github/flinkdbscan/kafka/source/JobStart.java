package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.kafka.time.TimeSample;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Where a job that has no state starts to read, and by which rules.
 *
 * @param rules have the delay settled, unless the topic has no record to settle it from
 * @param firstWhole the start of the first window that retention has left whole, or {@link TimeRules#NEVER} if it has cut none
 */
public record JobStart(InputTopic input, TimeRules rules, long firstWhole) {
    /**
     * Looks at the topic. The job is to start at the first window that it can see whole, unless the user asked for a time.
     * A partition whose loss may still reach into the job's windows starts at offset 0, so that its reader reports the deleted offsets as it does any others.
     */
    public static JobStart settle(
            KafkaAccess access,
            InputTopic input,
            ReadPlan plan,
            TimeRules rules,
            boolean fromLatest,
            Consumer<String> notes)
            throws IOException, InterruptedException {
        try (Topics topics = new Topics(access)) {
            Map<TopicPartition, Long> retained =
                    topics.offsets(List.copyOf(input.start().keySet()), OffsetSpec.earliest());
            if (plan.found() == null) {
                JobStart open = new JobStart(input, rules, TimeRules.NEVER);
                // An empty topic has no window yet that a loss could have cut, unless the user asked for one.
                return rules.from() == TimeRules.NEVER ? open : open.afterRetention(retained, cut -> Map.of(), notes);
            }
            InputTopic topic = rules.from() == TimeRules.NEVER
                    ? input
                    : withAllThatIsWanted(new TopicTimes(access, input, plan, rules), retained);
            TopicTimes times = new TopicTimes(access, topic, plan, rules);
            TimeSample sample = times.sample();
            JobStart start =
                    new JobStart(topic, sample.isEmpty() ? rules : rules.with(times.choose(sample)), TimeRules.NEVER);
            return fromLatest
                    ? start.after(times.newestPassedOver(), notes)
                    : start.afterRetention(retained, times::firstTimes, notes);
        } catch (KafkaException | Registry.Unavailable e) {
            throw new IOException("the times in '" + input.name() + "' can't be read: "
                    + access.withoutSecrets(String.valueOf(e.getMessage())));
        }
    }

    /** The start was found by the Kafka timestamps. Where those are wrong, as when they are in seconds, a partition is read whole. */
    private static InputTopic withAllThatIsWanted(TopicTimes times, Map<TopicPartition, Long> retained) {
        Set<Integer> misled = times.partitionsStartedTooLate();
        Map<TopicPartition, Long> start = new HashMap<>(times.input().start());
        start.replaceAll((partition, offset) ->
                misled.contains(partition.partition()) ? retained.getOrDefault(partition, 0L) : offset);
        return times.input().from(start);
    }

    private JobStart after(long newestPassedOver, Consumer<String> notes) {
        if (newestPassedOver == TimeRules.NEVER) {
            return this;
        }
        long start = rules.windowEnd(newestPassedOver);
        notes.accept("Starting with the first whole window, at " + Instant.ofEpochMilli(start) + ".");
        return new JobStart(input, rules.with(rules.choice().withWholeFrom(start)), TimeRules.NEVER);
    }

    private JobStart afterRetention(
            Map<TopicPartition, Long> retained,
            UnaryOperator<Map<TopicPartition, Long>> firstTimes,
            Consumer<String> notes) {
        Map<TopicPartition, Long> cut = new HashMap<>(retained);
        cut.entrySet()
                .removeIf(first ->
                        first.getValue() == 0 || input.start().getOrDefault(first.getKey(), 0L) > first.getValue());
        if (cut.isEmpty()) {
            return this;
        }
        // A deleted record may be as much newer than the first that is left as the delay allows.
        Map<TopicPartition, Long> deletedUpTo = new HashMap<>(firstTimes.apply(cut));
        deletedUpTo.replaceAll((partition, time) -> time + rules.delay());
        long whole = deletedUpTo.values().stream()
                .max(Long::compare)
                .map(rules::windowEnd)
                .orElse(TimeRules.NEVER);
        String deleted = "retention has deleted the first records of '" + input.name() + "'";
        TimeRules settled = rules;
        if (rules.from() == TimeRules.NEVER && whole != TimeRules.NEVER) {
            notes.accept("Starting with the first whole window, at " + Instant.ofEpochMilli(whole) + ", as " + deleted
                    + ".");
            settled = rules.with(rules.choice().withWholeFrom(whole));
        }
        long from = settled.from();
        cut.keySet().removeIf(partition -> deletedUpTo.getOrDefault(partition, Long.MAX_VALUE) < from);
        if (cut.isEmpty()) {
            return new JobStart(input, settled, whole);
        }
        notes.accept("warning: " + deleted + ", so early windows may lack points; "
                + (deletedUpTo.keySet().containsAll(cut.keySet())
                        ? "the first whole window starts at " + Instant.ofEpochMilli(whole)
                        : "a partition has no record left to show how far its loss goes"));
        Map<TopicPartition, Long> start = new HashMap<>(input.start());
        cut.keySet().forEach(partition -> start.put(partition, 0L));
        return new JobStart(input.from(start), settled, whole);
    }
}
