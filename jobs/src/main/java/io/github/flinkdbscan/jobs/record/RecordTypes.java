package io.github.flinkdbscan.jobs.record;

import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/** The Flink types of what the formats give. */
public final class RecordTypes {
    public static final TypeInformation<Reading> READING = new OwnType<>(Reading.class, new ReadingSerializer());
    public static final TypeInformation<Reject> REJECT = Types.POJO(Reject.class);
    public static final TypeInformation<ReadResult> READ_RESULT =
            new OwnType<>(ReadResult.class, new ReadResultSerializer());

    private RecordTypes() {}
}
