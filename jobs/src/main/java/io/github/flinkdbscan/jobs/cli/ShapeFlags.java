package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import io.github.flinkdbscan.operator.Within;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that move windows and scale axes, which {@code tune} takes too. */
final class ShapeFlags {
    @Option(
            names = "--slide",
            paramLabel = "DURATION",
            description = "Start a window this often; --window is a multiple of it.")
    private @Nullable String slide;

    @Option(
            names = "--window-offset",
            paramLabel = "DURATION",
            description = "Shift the windows: with 5h a day starts at midnight in UTC-5, and with -1h in UTC+1.")
    private @Nullable String offset;

    @Option(
            names = "--scale",
            paramLabel = "A,B,...",
            description = "For each sensor axis, the difference that counts as 1. 'tune' suggests them.")
    private @Nullable String scale;

    /** Starts a specification with these flags, the window, and what the fields say. */
    ClusterSpec.Builder spec(String window, FieldChoice fields, List<Within> conditions) {
        Duration shift = offset == null ? null : Units.duration("--window-offset", offset.replaceFirst("^-", ""));
        return ClusterSpec.builder(fields.space())
                .set(ClusterOption.WINDOW, windows(window))
                .set(ClusterOption.SLIDE, slide == null ? null : Units.duration("--slide", slide))
                .set(
                        ClusterOption.WINDOW_OFFSET,
                        shift != null && String.valueOf(offset).startsWith("-") ? shift.negated() : shift)
                .set(ClusterOption.SCALE, scale == null ? null : scale())
                .set(ClusterOption.WITHIN, conditions)
                .set(ClusterOption.KEYED, fields.key() != null)
                .set(ClusterOption.WEIGHTED, fields.weight() != null)
                // Where the ids are needed and the input has none, reading says so.
                .set(ClusterOption.IDS, true);
    }

    private static Windows windows(String text) {
        if (text.equalsIgnoreCase("all")) {
            return Windows.ALL;
        }
        Duration size = Units.duration("--window", text);
        if (size.isZero()) {
            throw new IllegalArgumentException("--window " + text + " is empty; it must be at least 1ms");
        }
        return Windows.of(size);
    }

    /** Empty for none. */
    List<Double> scale() {
        return scale == null
                ? List.of()
                : Arrays.stream(scale.split(",", -1))
                        .map(unit -> Units.distance("--scale", unit, false))
                        .toList();
    }
}
