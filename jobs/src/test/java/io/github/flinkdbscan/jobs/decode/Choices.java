package io.github.flinkdbscan.jobs.decode;

import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Reading;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;

/** Options as the flags would give them. */
public final class Choices {
    public static final TimeStyle UTC = TimeStyle.in(ZoneOffset.UTC);

    private Choices() {}

    public static FieldChoice sensors(String... coordinates) {
        return new FieldChoice(
                false, List.of(coordinates), List.of(), null, null, null, List.of(), false, false, false);
    }

    public static InputOptions options(FieldChoice fields) {
        return new InputOptions(fields, UTC, null, null, List.of(), null, null, false);
    }

    /** A reading as "id time position", or a reject as "reason@line". */
    public static String shown(Decoded decoded) {
        Reading reading = decoded.reading();
        return reading == null
                ? decoded.reject().reason().word() + "@"
                        + decoded.reject().origin().line()
                : reading.id() + " " + reading.time() + " " + Arrays.toString(reading.position());
    }
}
