package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import io.github.flinkdbscan.kafka.compat.PartitionRange;
import io.github.flinkdbscan.kafka.time.Progress;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * A partition as a checkpoint holds it.
 *
 * @param progress its event time, so that after a restore the same records are late
 * @param identity that of its topic; null before the split has been read from, and in state of format 1
 * @param fields the job's choice of fields, or empty
 * @param time the job's delay and first whole window; null before the split has reached a reader
 */
public record TimedSplit(
        PartitionRange range,
        Progress progress,
        @Nullable TopicIdentity identity,
        String fields,
        @Nullable TimeChoice time)
        implements SourceSplit {
    /** One that has just been found. */
    static TimedSplit of(PartitionRange range) {
        return new TimedSplit(range, Progress.NONE, null, "", null);
    }

    @Override
    public String splitId() {
        return range.splitId();
    }

    /** The two times, from version 2 the topic's ids and the fields, from version 3 the choice of time, and then the range. */
    static final class Serializer implements SimpleVersionedSerializer<TimedSplit> {
        private static final int VERSION = 3;

        @Override
        public int getVersion() {
            return VERSION;
        }

        @Override
        public byte[] serialize(TimedSplit split) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(bytes);
            out.writeLong(split.progress.time());
            out.writeLong(split.progress.newest());
            out.writeBoolean(split.identity != null);
            if (split.identity != null) {
                split.identity.write(out);
            }
            StringValue.writeString(split.fields, out);
            out.writeBoolean(split.time != null);
            if (split.time != null) {
                out.writeLong(split.time.delay());
                out.writeBoolean(split.time.delayGiven());
                out.writeLong(split.time.wholeFrom());
            }
            split.range.write(out);
            return bytes.toByteArray();
        }

        @Override
        public TimedSplit deserialize(int version, byte[] bytes) throws IOException {
            if (version > VERSION) {
                throw new IOException(
                        "the saved source state has version " + version + ", and this job reads up to " + VERSION);
            }
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
            Progress progress = new Progress(in.readLong(), in.readLong());
            TopicIdentity identity = version > 1 && in.readBoolean() ? TopicIdentity.read(in) : null;
            String fields = version > 1 ? StringValue.readString(in) : "";
            TimeChoice time = TimeChoice.OPEN.withDelay(TimeChoice.USUAL_DELAY);
            if (version > 2) {
                time = in.readBoolean() ? new TimeChoice(in.readLong(), in.readBoolean(), in.readLong()) : null;
            }
            return new TimedSplit(PartitionRange.read(in), progress, identity, fields, time);
        }
    }
}
