package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.compat.FlinkInternals;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;

/**
 * The topic that a job reads, as it was when the job was submitted.
 *
 * @param start the first offset of each partition. One that is added later is read from its beginning
 * @param isCopy whether saved offsets of another topic hold for this one too
 */
public record InputTopic(String name, TopicIdentity identity, Map<TopicPartition, Long> start, boolean isCopy)
        implements Serializable {
    public InputTopic {
        start = Map.copyOf(start);
    }

    /** The whole of a topic. */
    public static InputTopic whole(Topics topics, String name) throws IOException, InterruptedException {
        Topics.Description topic = topics.describe(name);
        return new InputTopic(name, topic.identity(), topics.offsets(topic.partitions(), OffsetSpec.earliest()), false);
    }

    /** A topic that a job is to read from the given offsets. It fails if the user may not read it. */
    public static InputTopic toRead(Topics topics, String name, OffsetSpec start, boolean isCopy)
            throws IOException, InterruptedException {
        Topics.Description topic = topics.describe(name);
        topics.requireRights(name, AclOperation.READ);
        return new InputTopic(name, topic.identity(), topics.offsets(topic.partitions(), start), isCopy);
    }

    public InputTopic from(Map<TopicPartition, Long> offsets) {
        return new InputTopic(name, identity, offsets, isCopy);
    }

    /** Fails the job for good unless offsets that were saved for the given topic hold for this one. */
    public void requireContinues(TopicIdentity saved) {
        if (!isCopy && !saved.equals(identity)) {
            throw refusal(saved.replacedBy(identity, name));
        }
    }

    /** Fails the job for good if the topic was replaced while it ran. */
    void requireStill(TopicIdentity now) {
        if (!now.equals(identity)) {
            throw refusal(identity.replacedBy(now, name));
        }
    }

    static RuntimeException refusal(String message) {
        return FlinkInternals.unrecoverable(new IllegalStateException(message));
    }
}
