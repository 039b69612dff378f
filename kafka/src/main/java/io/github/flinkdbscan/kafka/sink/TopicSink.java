package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.formats.avro.AvroRecords;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.compat.SinkSettings;
import io.github.flinkdbscan.kafka.sink.recovery.LostOutputPolicy;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Adds a job's sinks, each for one output topic.
 *
 * @param avro the encoding of each topic that is not JSON
 * @param settings the header of the first record that each subtask writes for a window, or null for none
 */
public record TopicSink(
        KafkaAccess access,
        DeliveryGuarantee guarantee,
        LostOutputPolicy lossPolicy,
        boolean gps,
        Map<String, AvroRecords> avro,
        @Nullable String settings)
        implements Serializable {
    public static final String SETTINGS_HEADER = "flink-dbscan.settings";

    /** It has the job's name, and stands beside the settings. */
    static final String JOB_HEADER = "flink-dbscan.job";

    /** Renders one value. */
    public interface Renderer<T> extends Serializable {
        byte[] render(JsonRecords json, T value);
    }

    /** Gives a value's Kafka key, or null for none. */
    public interface KeyOf<T> extends Serializable {
        @Nullable
        String of(T value);
    }

    /** For the results of windows. The uid also keeps this sink's transactions apart from the other sinks'. */
    public <T> void add(String uid, DataStream<T> stream, String topic, KeyOf<T> key, Renderer<T> renderer) {
        add(uid, stream, destination(uid, topic, true), key, renderer);
    }

    public void addRejects(String uid, DataStream<Reject> stream, String topic, Sources sources) {
        add(
                uid,
                stream,
                destination(uid, topic, false),
                reject -> null,
                (json, reject) -> json.reject(reject, sources));
    }

    /**
     * Before a job starts: checks the rights on its topics, and ends the transactions of earlier runs that none of its sinks
     * will. Takes the topic of each sink that it has, and the uids of all that it might have had.
     */
    public void prepare(Topics topics, Map<String, String> topicsByUid, List<String> allUids)
            throws IOException, InterruptedException {
        for (Map.Entry<String, String> sink : topicsByUid.entrySet()) {
            destination(sink.getKey(), sink.getValue(), false).settings().requireRights(topics);
        }
        String others = allUids.stream()
                .filter(uid -> guarantee != DeliveryGuarantee.EXACTLY_ONCE || !topicsByUid.containsKey(uid))
                .collect(Collectors.joining("|"));
        if (!others.isEmpty()) {
            topics.abortTransactions(Pattern.compile(Pattern.quote(lossPolicy.name()) + "-(" + others + ")-\\d+-\\d+"));
        }
    }

    private Destination destination(String uid, String topic, boolean windowed) {
        return new Destination(
                new SinkSettings(access, topic, lossPolicy.name() + "-" + uid, guarantee),
                windowed,
                lossPolicy,
                avro.get(topic),
                windowed ? settings : null);
    }

    /** A record gets no timestamp of its own, or retention would delete the output of a backfill at once. */
    private <T> void add(
            String uid, DataStream<T> stream, Destination destination, KeyOf<T> key, Renderer<T> renderer) {
        stream.sinkTo(new GuardedSink<T>(destination, () -> {
                    JsonRecords json = new JsonRecords(gps);
                    return value -> {
                        String name = key.of(value);
                        return new ProducerRecord<>(
                                destination.topic(),
                                name == null ? null : name.getBytes(StandardCharsets.UTF_8),
                                renderer.render(json, value));
                    };
                }))
                .uid(uid)
                .name(uid);
    }
}
