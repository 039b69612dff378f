package io.github.flinkdbscan.jobs.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.NamedValues;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.jobs.compat.ByteViews;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingSerializerTest {
    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {"bus-7", "Zoë", "東京 🚕", "half a pair \ud83d", "\0"})
    void anyTextComesBackAsItWas(String text) throws IOException {
        Reading reading = new Reading(
                Instant.ofEpochSecond(-1, 5),
                new double[] {-0.0, 1e300},
                Long.MAX_VALUE,
                text,
                text,
                text == null ? null : text.repeat(100),
                text == null ? NamedValues.NONE : new NamedValues(List.of(text, "COG"), new double[] {-1, 87.5}),
                new Origin(3, 1L << 40, 7),
                new byte[] {1});
        DataOutputSerializer out = new DataOutputSerializer(1);
        new ReadingSerializer().serialize(reading, out);
        DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());

        assertThat(new ReadingSerializer().deserialize(in))
                .usingRecursiveComparison()
                .isEqualTo(reading);
        assertThat(in.available()).isZero();
    }

    @Test
    void readResultComesBackAsTheKindThatItWas() throws IOException {
        Origin origin = Origin.of(3, 1L << 40, 7, 2);
        for (ReadResult result : List.of(
                new Reading(null, new double[] {1}, 2, "k", "i", "{}", NamedValues.NONE, origin, null),
                ReadFailure.of(BadRecord.swapped("why"), origin, new byte[] {1}),
                ReadFailure.of(Reject.Reason.LOST, "", origin, null),
                Skipped.OUTSIDE_RANGE,
                Skipped.FILTERED)) {
            ByteViews bytes = new ByteViews();
            new ReadResultSerializer().serialize(result, bytes.begin());
            assertThat(new ReadResultSerializer().deserialize(ByteViews.of(bytes.written())))
                    .usingRecursiveComparison()
                    .withStrictTypeChecking()
                    .isEqualTo(result);
        }
    }
}
