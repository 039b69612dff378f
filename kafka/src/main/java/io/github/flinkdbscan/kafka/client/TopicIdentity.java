package io.github.flinkdbscan.kafka.client;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/** What tells a topic from a later one of the same name. Offsets mean nothing across the two. */
public record TopicIdentity(String cluster, String topic) implements Serializable {
    /** Why offsets of this topic can't be used on the one that has its name now. */
    public String replacedBy(TopicIdentity now, String name) {
        return "the topic '" + name + "' is not the one that the saved offsets are of: "
                + (cluster.equals(now.cluster)
                        ? "it was made anew (topic id " + topic + ", now " + now.topic + ")"
                        : "the Kafka cluster is another (cluster id " + cluster + ", now " + now.cluster + ")")
                + ". Going on would skip records. Add --accept start-over, and give no savepoint;"
                + " if the topic is a copy with the same offsets, add --accept new-topic";
    }

    public void write(DataOutput out) throws IOException {
        out.writeUTF(cluster);
        out.writeUTF(topic);
    }

    public static TopicIdentity read(DataInput in) throws IOException {
        return new TopicIdentity(in.readUTF(), in.readUTF());
    }
}
