package io.github.flinkdbscan.jobs.record;

import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/** What a source makes of one record: a reading or a reject, never both. */
public record Decoded(@Nullable Reading reading, @Nullable Reject reject) {
    public static final TypeInformation<Decoded> TYPE =
            Types.POJO(Decoded.class, Map.of("reading", new ReadingType(), "reject", Types.POJO(Reject.class)));

    public static Decoded of(Reading reading) {
        return new Decoded(reading, null);
    }

    public static Decoded rejected(Reject.Reason reason, String detail, Origin origin, byte @Nullable [] raw) {
        return new Decoded(null, new Reject(reason, detail, origin, raw));
    }
}
