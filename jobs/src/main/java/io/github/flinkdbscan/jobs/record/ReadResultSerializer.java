package io.github.flinkdbscan.jobs.record;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.reading.Skipped;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * For the step from the source to the stage that parts readings from rejects, where operators are not chained. No checkpoint
 * holds these bytes: Flink always aligns a connection from one subtask to the same subtask.
 */
public final class ReadResultSerializer extends ImmutableSerializer<ReadResult> {
    private static final long serialVersionUID = 1L;
    private static final int READING = 0;
    private static final int FAILURE = 1;
    private static final int SKIPPED = 2;
    private static final ReadingSerializer READINGS = new ReadingSerializer();
    private static final List<Reject.Reason> REASONS = List.of(Reject.Reason.values());

    @Override
    public void serialize(ReadResult result, DataOutputView out) throws IOException {
        out.writeByte(result instanceof Reading ? READING : result instanceof ReadFailure ? FAILURE : SKIPPED);
        if (result instanceof Reading reading) {
            READINGS.serialize(reading, out);
        } else if (result instanceof ReadFailure failure) {
            out.writeByte(failure.reject().reason().number());
            ReadingSerializer.writeText(failure.reject().detail(), out);
            ReadingSerializer.writeOrigin(failure.reject().origin(), out);
            ReadingSerializer.writeBytes(failure.reject().raw(), out);
            out.writeUTF(failure.diagnosis().name());
        } else {
            out.writeBoolean(result == Skipped.FILTERED);
        }
    }

    @Override
    public ReadResult deserialize(DataInputView in) throws IOException {
        byte kind = in.readByte();
        if (kind != FAILURE) {
            return kind == READING
                    ? READINGS.deserialize(in)
                    : in.readBoolean() ? Skipped.FILTERED : Skipped.OUTSIDE_RANGE;
        }
        Reject reject = new Reject(
                REASONS.get(in.readByte()),
                Objects.requireNonNull(ReadingSerializer.readText(in)),
                ReadingSerializer.readOrigin(in),
                ReadingSerializer.readBytes(in));
        return new ReadFailure(reject, BadRecord.Diagnosis.valueOf(in.readUTF()), null);
    }

    @Override
    public ReadResult createInstance() {
        return READINGS.createInstance();
    }

    @Override
    public TypeSerializerSnapshot<ReadResult> snapshotConfiguration() {
        return new Snapshot();
    }

    /** Flink asks every serializer for one. */
    public static final class Snapshot extends SimpleTypeSerializerSnapshot<ReadResult> {
        public Snapshot() {
            super(ReadResultSerializer::new);
        }
    }
}
