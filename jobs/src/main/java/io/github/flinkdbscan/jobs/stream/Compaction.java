package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.jobs.output.OutputKey;
import io.github.flinkdbscan.kafka.client.Topics;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses an output topic that keeps only the last record of each key, unless that record is all that the output is meant to show. */
public final class Compaction {
    private Compaction() {}

    public static void requireSuited(StreamJob.TopicNames names, Topics topics)
            throws IOException, InterruptedException {
        List<OutputKey> keys = names.style().keys();
        // Alerts are keyed by track, so a compacted topic has each one's present state.
        if (names.writesAssignments() && keys.indexOf(OutputKey.ID) != 0) {
            refuse(names.output(), "assignments", "; or, to keep only each id's last one, add --output-key id", topics);
        }
        if (keys.stream().filter(key -> key != OutputKey.ID).findFirst().orElse(null) != OutputKey.TRACK) {
            refuse(
                    names.summaries(),
                    "summaries",
                    "; or, to keep only each track's last one, add --output-key track",
                    topics);
        }
        if (!keys.contains(OutputKey.WINDOW)) {
            refuse(names.totals(), "totals", "; or, to give each a key of its own, add --output-key window", topics);
        }
        refuse(names.rejects(), "rejects", "", topics);
    }

    private static void refuse(@Nullable String topic, String records, String otherwise, Topics topics)
            throws IOException, InterruptedException {
        if (topic != null && topics.isCompacted(topic)) {
            throw new IOException("the topic '" + topic + "' is compacted, so Kafka would delete most of the " + records
                    + "; set its cleanup.policy to delete, or name another topic" + otherwise);
        }
    }
}
