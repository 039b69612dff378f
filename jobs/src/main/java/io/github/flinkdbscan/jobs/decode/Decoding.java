package io.github.flinkdbscan.jobs.decode;

import io.github.flinkdbscan.engine.Space;
import java.io.Serializable;
import java.time.ZoneOffset;

/** All that is needed to read an input's records. */
public record Decoding(RowFormat format, FieldChoice fields, TimeStyle times, Decimal decimal, boolean rejectZero)
        implements Serializable {
    /** JSON with the usual names and times, as this program's own feeds write it. */
    public static Decoding usualJson() {
        return new Decoding(new JsonRows(), FieldChoice.usual(), TimeStyle.in(ZoneOffset.UTC), Decimal.PLAIN, false);
    }

    public Space space() {
        return fields.gps() ? Space.gps() : Space.sensors(fields.position().size());
    }

    public Decoding withFields(FieldChoice choice) {
        return new Decoding(format, choice, times, decimal, rejectZero);
    }

    public Decoding withTimes(TimeStyle style) {
        return new Decoding(format, fields, style, decimal, rejectZero);
    }
}
