package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.PartitionReads;
import io.github.flinkdbscan.kafka.client.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.Header;

/**
 * Finds out from Kafka alone whether a job of some name has run before. Its consumer group shows that at once, but the brokers forget
 * a group after a week, and a short run may end before it has noted any offset. So the headers in its output count too.
 */
public final class EarlierRuns {
    /** So many records are looked at in each topic, at its start and again at its end. One in each window has the header. */
    private static final int RECORDS = 20_000;

    private EarlierRuns() {}

    /** What shows an earlier run, as a clause; empty if nothing does. */
    public static Optional<String> evidence(KafkaAccess access, String name, String input, List<String> outputs)
            throws IOException, InterruptedException {
        try (Topics topics = new Topics(access)) {
            if (topics.hasRead(name, input)) {
                return Optional.of("its consumer group has read '" + input + "'");
            }
            for (String output : outputs) {
                if (topics.exists(output)
                        && hasOutputOf(name, topics.describe(output).partitions(), access)) {
                    return Optional.of("'" + output + "' has its output");
                }
            }
            return Optional.empty();
        }
    }

    private static boolean hasOutputOf(String name, List<TopicPartition> partitions, KafkaAccess access)
            throws IOException {
        byte[] wanted = name.getBytes(StandardCharsets.UTF_8);
        long share = Math.max(1, RECORDS / partitions.size());
        boolean[] found = {false};
        try (KafkaConsumer<byte[], byte[]> consumer = access.openViewer()) {
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PartitionReads.TIMEOUT);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PartitionReads.TIMEOUT);
            Map<TopicPartition, Long> headEnds = new HashMap<>(ends);
            headEnds.replaceAll((partition, end) -> Math.min(end, starts.getOrDefault(partition, 0L) + share));
            Map<TopicPartition, Long> tailStarts = new HashMap<>(ends);
            tailStarts.replaceAll((partition, end) -> Math.max(headEnds.getOrDefault(partition, 0L), end - share));
            Predicate<ConsumerRecord<byte[], byte[]>> goesOn = record -> {
                Header job = record.headers().lastHeader(TopicSink.JOB_HEADER);
                // Output of release 0.3.0 has the settings but no name, and may be this job's.
                found[0] |= job != null
                        ? Arrays.equals(job.value(), wanted)
                        : record.headers().lastHeader(TopicSink.SETTINGS_HEADER) != null;
                return !found[0];
            };
            PartitionReads.read(consumer, starts, headEnds, goesOn);
            PartitionReads.read(consumer, tailStarts, ends, goesOn);
        } catch (AuthorizationException e) {
            // A job without transactions needs no right to read its output.
            return false;
        } catch (KafkaException e) {
            throw new IOException("'" + partitions.get(0).topic() + "' can't be read: "
                    + access.withoutSecrets(String.valueOf(e.getMessage())));
        }
        return found[0];
    }
}
