package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.doubt.SampleChecks;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.UnknownField;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.message.SchemaHeader;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.PartitionReads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** Reads some of a topic's records, to choose its fields and its delay by. */
public final class TopicSample {
    private static final int FIRST_RECORDS = 800;
    private static final int LAST_RECORDS = 200;
    private static final int LEAST_PER_PARTITION = 4;
    private static final long BYTES = 16 << 20;

    /** Refuses a sample that shows a misreading. */
    public interface Judge {
        void check(List<Message> messages, ReadPlan settled) throws IOException;
    }

    private TopicSample() {}

    /** The first that the job will read, and the newest, by partition and offset. Throws {@link KafkaException} if the brokers don't answer. */
    public static List<Message> read(KafkaAccess access, InputTopic input) {
        return read(access, input, 1);
    }

    /** The same with so many times as many. */
    static List<Message> read(KafkaAccess access, InputTopic input, int times) {
        try (KafkaConsumer<byte[], byte[]> consumer = access.openInputViewer()) {
            Map<TopicPartition, Long> ends = consumer.endOffsets(input.start().keySet(), PartitionReads.TIMEOUT);
            long first = times * shareOf(FIRST_RECORDS, input);
            Map<TopicPartition, Long> firstEnds = new HashMap<>(ends);
            firstEnds.replaceAll((partition, end) -> Math.min(end, input.start().getOrDefault(partition, 0L) + first));
            Map<List<Long>, Message> messages = byPlace();
            add(consumer, input.start(), firstEnds, messages);
            add(consumer, earlier(ends, times * shareOf(LAST_RECORDS, input)), ends, messages);
            return new ArrayList<>(messages.values());
        }
    }

    /** The last that the job will pass over, as they lie before its start. */
    static List<Message> beforeStart(KafkaAccess access, InputTopic input) {
        try (KafkaConsumer<byte[], byte[]> consumer = access.openInputViewer()) {
            // The start may lie behind an open transaction, up to which alone a consumer can read.
            Map<TopicPartition, Long> ends =
                    new HashMap<>(consumer.endOffsets(input.start().keySet(), PartitionReads.TIMEOUT));
            ends.replaceAll((partition, end) -> Math.min(end, input.start().getOrDefault(partition, 0L)));
            Map<List<Long>, Message> messages = byPlace();
            add(consumer, earlier(ends, shareOf(FIRST_RECORDS, input)), ends, messages);
            return new ArrayList<>(messages.values());
        }
    }

    private static long shareOf(int records, InputTopic input) {
        return Math.max(LEAST_PER_PARTITION, records / input.start().size());
    }

    private static Map<TopicPartition, Long> earlier(Map<TopicPartition, Long> offsets, long by) {
        Map<TopicPartition, Long> moved = new HashMap<>(offsets);
        moved.replaceAll((partition, offset) -> Math.max(0, offset - by));
        return moved;
    }

    private static Map<List<Long>, Message> byPlace() {
        return new TreeMap<>(
                Comparator.<List<Long>, Long>comparing(place -> place.get(0)).thenComparing(place -> place.get(1)));
    }

    private static void add(
            KafkaConsumer<byte[], byte[]> consumer,
            Map<TopicPartition, Long> from,
            Map<TopicPartition, Long> to,
            Map<List<Long>, Message> messages) {
        long[] bytes = {0};
        PartitionReads.read(consumer, from, to, record -> {
            if (record.offset() < to.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L)) {
                messages.put(List.of((long) record.partition(), record.offset()), messageOf(record));
                bytes[0] += record.serializedValueSize();
            }
            return bytes[0] < BYTES;
        });
    }

    public static Message messageOf(ConsumerRecord<byte[], byte[]> record) {
        SchemaHeader schema = null;
        for (Header header : record.headers()) {
            schema = SchemaHeader.last(schema, header.key(), header.value());
        }
        return new Message(
                record.value(), record.key(), record.timestamp(), record.partition(), record.offset(), schema);
    }

    /**
     * The decoding with its fields chosen, if the topic shows them already. If not, the job will choose from the first
     * records that do. Only a guess, a misreading, a schema that the registry withholds or an expression on a field that is not there is refused: a run of bad records must
     * not keep a job from starting.
     */
    public static ReadPlan survey(
            KafkaAccess access, InputTopic input, ReadPlan plan, Consumer<String> notes, Judge judge) throws Ambiguous {
        try {
            List<Message> messages = read(access, input);
            ReadPlan settled = Message.survey(messages, plan, warning -> notes.accept("warning: " + warning));
            if (settled != null) {
                judge.check(messages, settled);
                return settled;
            }
            notes.accept("The input topic is empty, so the fields will be chosen from its first records.");
        } catch (Ambiguous e) {
            throw e;
        } catch (UnknownField e) {
            throw new Ambiguous(String.valueOf(e.getMessage()));
        } catch (BadRecord e) {
            if (e.reason() == Reject.Reason.MALFORMED) {
                throw new Ambiguous(e.detail());
            }
            notes.accept("warning: the input's records so far will be rejected: " + e.detail());
        } catch (IOException e) {
            notes.accept("warning: the input's records so far will be rejected: " + e.getMessage());
        } catch (KafkaException | Registry.Unavailable e) {
            if (e instanceof Registry.Unavailable registry && registry.isRefusal()) {
                throw new Ambiguous(String.valueOf(e.getMessage()));
            }
            notes.accept("warning: the input's records can't be read yet: "
                    + access.withoutSecrets(String.valueOf(e.getMessage())));
        }
        return plan;
    }

    /** Whether a sample is so small that it is likely to be the whole topic. */
    public static boolean isSmall(List<Message> sample) {
        return sample.size() < FIRST_RECORDS;
    }

    public static List<Doubt> doubtsOf(List<Message> messages, ReadPlan settled) throws IOException {
        return SampleChecks.doubtsOf(Evidence.TOPIC, Message.evidenceOf(messages, settled, Evidence.USUAL_RECORDS));
    }
}
