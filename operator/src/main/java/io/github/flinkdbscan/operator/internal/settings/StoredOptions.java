package io.github.flinkdbscan.operator.internal.settings;

import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The texts by which stored state remembers its {@link ClusterSpec}. They are put together from the table in
 * {@link ClusterOption}, by what each option allows a restore to do.
 */
public final class StoredOptions {
    private StoredOptions() {}

    /** The options that a restore must keep. */
    public static String fixed(ClusterSpec spec) {
        return fixed(spec, option -> option.phrase(spec));
    }

    /** The same as state of format 1 has it. A job that is restored from that keeps its tiles, and this text. */
    public static String fixedInFormat1(ClusterSpec spec) {
        if (!spec.isTiled()) {
            return fixed(spec);
        }
        String size = new BigDecimal(Tiling.of(spec).formerSize())
                .round(MathContext.DECIMAL64)
                .stripTrailingZeros()
                .toPlainString();
        return fixed(spec, option -> option.equals(ClusterOption.TILE_SIZE) ? "tiles of " + size : option.phrase(spec));
    }

    private static String fixed(ClusterSpec spec, Function<ClusterOption<?>, String> phrases) {
        return join(phrases, Set.of(ClusterOption.OnRestore.NEVER_CHANGE))
                + (spec.isTiled()
                        ? " for " + join(phrases, Set.of(ClusterOption.OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED))
                        : "");
    }

    /** The options that a restore must keep while a window is half emitted. */
    public static String perWindow(ClusterSpec spec) {
        return join(
                option -> option.phrase(spec),
                Set.of(
                        ClusterOption.OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
                        ClusterOption.OnRestore.CHANGE_BETWEEN_WINDOWS));
    }

    private static String join(Function<ClusterOption<?>, String> phrases, Set<ClusterOption.OnRestore> kinds) {
        return ClusterOption.values().stream()
                .filter(option -> kinds.contains(option.onRestore()))
                .map(phrases)
                .filter(phrase -> !phrase.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
