package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.RightDenied;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.compat.FetchGuard;
import io.github.flinkdbscan.kafka.compat.FlinkInternals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;

/** Sees to it that the source reads the topic that it was started on, and passes over no offset in silence. */
record OffsetGuard(KafkaAccess access, InputTopic input) implements FetchGuard {
    @Override
    public void beforeFirstFetch() throws IOException, InterruptedException {
        try (Topics topics = new Topics(access)) {
            input.requireStill(topics.describe(input.name()).identity());
            topics.requireRights(input.name(), AclOperation.READ);
        } catch (RightDenied e) {
            throw FlinkInternals.unrecoverable(e);
        }
    }

    @Override
    public List<Resume> onOutOfRange(OffsetOutOfRangeException failure, Map<TopicPartition, Long> stopOffsets)
            throws IOException, InterruptedException {
        List<Resume> resumes = new ArrayList<>();
        try (Topics topics = new Topics(access)) {
            input.requireStill(topics.describe(input.name()).identity());
            for (Map.Entry<TopicPartition, Long> wanted :
                    failure.offsetOutOfRangePartitions().entrySet()) {
                TopicPartition partition = wanted.getKey();
                long offset = wanted.getValue();
                long next = Math.min(topics.beginning(partition), stopOffsets.getOrDefault(partition, Long.MAX_VALUE));
                OffsetAndMetadata fork = failure instanceof LogTruncationException cut
                        ? cut.divergentOffsets().get(partition)
                        : null;
                if (offset < next) {
                    resumes.add(new Resume(partition, next, allowed(new DeletedOffsets(partition, offset, next - 1))));
                } else if (fork != null) {
                    // The brokers lost records that were read already, and newer ones have their offsets.
                    resumes.add(new Resume(partition, fork.offset(), null));
                } else if (offset > topics.end(partition)) {
                    throw InputTopic.refusal(
                            "partition " + partition.partition() + " of '" + input.name()
                                    + "' ends before the saved offset " + offset
                                    + ", so the topic was made anew or cut short. Add --accept start-over, and give no savepoint");
                }
            }
        }
        return resumes;
    }

    private DeletedOffsets allowed(DeletedOffsets gap) {
        if (access.failsOnLostInput()) {
            throw InputTopic.refusal(
                    gap.describe() + ". To go on without them, take auto.offset.reset=none out of --kafka-config");
        }
        return gap;
    }
}
