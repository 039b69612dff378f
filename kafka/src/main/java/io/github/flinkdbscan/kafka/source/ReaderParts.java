package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.kafka.compat.FlinkInternals;
import io.github.flinkdbscan.kafka.time.LatenessWatch;
import io.github.flinkdbscan.kafka.time.ReaderTime;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.kafka.time.TimeSample;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * What the partitions of one reader share.
 *
 * @param rules the reader's own copy, which {@code agreedTime} settles
 */
record ReaderParts(
        ReadingSource source,
        RuntimeContext runtime,
        TimeRules rules,
        ReaderTime time,
        AgreedFields fields,
        AgreedTime agreedTime,
        LatenessWatch lateness,
        SourceCounts counts) {
    static ReaderParts of(ReadingSource source, SourceReaderContext context) {
        RuntimeContext runtime = FlinkInternals.runtimeOf(context);
        TimeRules rules = source.rules().with(source.rules().choice());
        SourceCounts counts =
                SourceCounts.of(context.metricGroup(), source.listeners().open(runtime));
        AgreedFields fields = new AgreedFields(
                source.plan(),
                () -> TopicSample.read(source.access(), source.input()),
                choice -> context.sendSourceEventToCoordinator(new Events.ProposeFields(choice)),
                counts.listener()::onFields);
        AgreedTime agreedTime = new AgreedTime(
                rules,
                source.plan().found() == null,
                onlyIfAmple -> {
                    TopicTimes times = new TopicTimes(source.access(), source.input(), fields.plan(), rules);
                    TimeSample sample = times.sample();
                    return onlyIfAmple && !sample.isAmple() ? Optional.empty() : Optional.of(times.choose(sample));
                },
                choice -> context.sendSourceEventToCoordinator(new Events.ProposeTime(choice)),
                counts.listener()::onTimeChoice);
        return new ReaderParts(
                source,
                runtime,
                rules,
                new ReaderTime(rules, source.findsNewPartitions()),
                fields,
                agreedTime,
                new LatenessWatch(rules),
                counts);
    }

    /** The latest time that a record before this offset can have had. If no record is left to show that, it is the present. */
    long latestTimeBefore(TopicPartition partition, long offset) {
        long now = System.currentTimeMillis();
        if (fields.plan().found() == null) {
            return now;
        }
        try {
            return new TopicTimes(source.access(), source.input(), fields.plan(), rules)
                            .firstTimes(Map.of(partition, offset))
                            .getOrDefault(partition, now)
                    + rules.delay();
        } catch (KafkaException | Registry.Unavailable e) {
            return now;
        }
    }
}
