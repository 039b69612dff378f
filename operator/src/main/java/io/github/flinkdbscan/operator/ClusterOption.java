package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One option of a {@link ClusterSpec}. The constants here are the table of all options: each has its default, what a
 * restore may do with it, and the words in which stored state remembers it.
 *
 * <p>Savepoints hold those words, in the order of this table. So a phrase is never reworded, and that of a new option is
 * empty while the option has its default.
 *
 * @param <V> the type of its value
 */
public final class ClusterOption<V> {
    /** What a job that is restored from a checkpoint or savepoint may do with an option. */
    public enum OnRestore {
        /** The stored records mean something else under another value. */
        NEVER_CHANGE,
        /** As {@link #CHANGE_BETWEEN_WINDOWS}, but never with tiles, whose halos and edges were cut for the stored value. */
        CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
        /** It applies to every window that is still open, so it is refused only while one is half emitted. */
        CHANGE_BETWEEN_WINDOWS,
        /** Stored state does not depend on it. */
        CHANGE_FREELY
    }

    private static final List<ClusterOption<?>> TABLE = new ArrayList<>();

    /** Required: {@link Windows#of} a size, or {@link Windows#ALL}. */
    public static final ClusterOption<Windows> WINDOW = declare(
            "window",
            null,
            OnRestore.NEVER_CHANGE,
            spec -> "window " + (spec.windows().isAll() ? "all" : spec.windows().size() + " ms"));

    /** How often a window starts. Without it, windows tumble. */
    public static final ClusterOption<Duration> SLIDE = declare(
            "slide",
            null,
            OnRestore.NEVER_CHANGE,
            spec -> when(spec.windows().isSliding(), "slide " + spec.windows().slide() + " ms"));

    /** How far the windows are shifted from the epoch. */
    public static final ClusterOption<Duration> WINDOW_OFFSET = declare(
            "windowOffset",
            null,
            OnRestore.NEVER_CHANGE,
            spec -> when(
                    spec.windows().offset() != 0, "offset " + spec.windows().offset() + " ms"));

    /** What the coordinates mean. {@link ClusterSpec#builder} sets it. */
    public static final ClusterOption<Space> SPACE =
            declare("space", null, OnRestore.NEVER_CHANGE, spec -> spec.space() + " points");

    /** Whether records have keys, each of which is clustered alone. */
    public static final ClusterOption<Boolean> KEYED = flag("key", OnRestore.NEVER_CHANGE, "keyed");

    /** Whether records have weights. */
    public static final ClusterOption<Boolean> WEIGHTED = flag("weight", OnRestore.NEVER_CHANGE, "weighted");

    /** Whether only each id's last record in a window is clustered. */
    public static final ClusterOption<Boolean> LATEST_PER_ID =
            flag("latestPerId", OnRestore.NEVER_CHANGE, "latest per id");

    /** The side of the tiles over which a window is spread. Without it there are none. */
    public static final ClusterOption<Double> TILE_SIZE = declare(
            "tileSize",
            null,
            OnRestore.NEVER_CHANGE,
            spec -> when(spec.isTiled(), "spread tiles of " + plain(spec.tileSize())));

    /** Whether there are tiles whose side follows from eps. The phrase of {@link #TILE_SIZE} has that side. */
    public static final ClusterOption<Boolean> AUTO_TILE_SIZE = flag("autoTileSize", OnRestore.NEVER_CHANGE, "");

    /** Required: the greatest distance between neighbours. */
    public static final ClusterOption<Double> EPS = declare(
            "eps",
            null,
            OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
            spec -> "eps " + plain(spec.parameters().eps()));

    /** Required: the neighbours, or their summed weight, that make a point core. */
    public static final ClusterOption<Integer> MIN_POINTS = declare(
            "minPoints",
            null,
            OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
            spec -> "minPoints " + spec.parameters().minPoints());

    /** Whether every point that is not core is noise. */
    public static final ClusterOption<Boolean> NO_BORDERS =
            flag("noBorders", OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED, "no borders");

    /** For each sensor axis, the difference that counts as 1. */
    public static final ClusterOption<List<Double>> SCALE = declare(
            "scale",
            List.of(),
            OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
            spec -> when(
                    spec.isScaled(),
                    spec.get(ClusterOption.SCALE).stream()
                            .map(ClusterOption::plain)
                            .collect(Collectors.joining(",", "scale ", ""))));

    /** What neighbours must meet beside eps, in the order in which the values break ties. */
    public static final ClusterOption<List<Within>> WITHIN = declare(
            "within",
            List.of(),
            OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
            spec -> spec.within().stream().map(ClusterOption::phraseOf).collect(Collectors.joining(", ")));

    /** The keys that have an eps and minPoints of their own. */
    public static final ClusterOption<Map<String, DbscanParameters>> KEY_SETTINGS = declare(
            "keySettings",
            Map.of(),
            OnRestore.CHANGE_BETWEEN_WINDOWS_UNLESS_TILED,
            spec -> phraseOf(spec.get(ClusterOption.KEY_SETTINGS)));

    /** The most points in a window, or in a tile with its halo. */
    public static final ClusterOption<Integer> MAX_POINTS =
            declare("maxPoints", 10_000_000, OnRestore.CHANGE_BETWEEN_WINDOWS, spec -> "maxPoints " + spec.maxPoints());

    /** Whether a record is emitted only for the first of the sliding windows that hold it. */
    public static final ClusterOption<Boolean> EMIT_NEWEST = declare(
            "emitNewest", false, OnRestore.CHANGE_BETWEEN_WINDOWS, spec -> when(spec.emitsNewest(), "emit newest"));

    /** How long a track may be missing, and go on. */
    public static final ClusterOption<Duration> TRACK_GAP = declare(
            "trackGap",
            Duration.ZERO,
            OnRestore.CHANGE_BETWEEN_WINDOWS,
            spec -> when(
                    !spec.get(ClusterOption.TRACK_GAP).isZero(),
                    "track gap " + spec.get(ClusterOption.TRACK_GAP).toMillis() + " ms"));

    /** How long a track must last to raise an alert. Without it there are none. */
    public static final ClusterOption<Duration> ALERT_AFTER = declare(
            "alertAfter",
            null,
            OnRestore.CHANGE_BETWEEN_WINDOWS,
            spec -> spec.isSet(ClusterOption.ALERT_AFTER)
                    ? "alert after " + spec.get(ClusterOption.ALERT_AFTER).toMillis() + " ms"
                    : "");

    /** How many members it must have then. */
    public static final ClusterOption<Integer> ALERT_SIZE = declare(
            "alertSize",
            1,
            OnRestore.CHANGE_BETWEEN_WINDOWS,
            spec -> when(spec.get(ClusterOption.ALERT_SIZE) > 1, "alert size " + spec.get(ClusterOption.ALERT_SIZE)));

    /** Whether summaries and alerts list their ids. */
    public static final ClusterOption<Boolean> MEMBERS = flag("members", OnRestore.CHANGE_FREELY, "");

    /** The areas whose points are left out. Under {@link #LATEST_PER_ID} an id's latest record is found first. */
    public static final ClusterOption<List<Area>> EXCLUDE = areas("exclude");

    /** The areas outside which points are left out. Without it, points may be anywhere. */
    public static final ClusterOption<List<Area>> ONLY = areas("only");

    /** The areas that summaries and alerts name. */
    public static final ClusterOption<List<Area>> ZONES = areas("zones");

    /** Whether records have ids. */
    public static final ClusterOption<Boolean> IDS = flag("id", OnRestore.CHANGE_FREELY, "");

    /** How clusters are followed from window to window. Without it they are not. */
    public static final ClusterOption<Tracking> TRACK = declare("track", null, OnRestore.CHANGE_FREELY, spec -> "");

    /** Where clustering runs. */
    public static final ClusterOption<EngineOptions> ENGINE =
            declare("engine", EngineOptions.of(EngineKind.AUTO), OnRestore.CHANGE_FREELY, spec -> "");

    private final String name;
    private final @Nullable V defaultValue;
    private final OnRestore onRestore;
    private final Function<ClusterSpec, String> phrase;

    private ClusterOption(
            String name, @Nullable V defaultValue, OnRestore onRestore, Function<ClusterSpec, String> phrase) {
        this.name = name;
        this.defaultValue = defaultValue;
        this.onRestore = onRestore;
        this.phrase = phrase;
    }

    private static <V> ClusterOption<V> declare(
            String name, @Nullable V defaultValue, OnRestore onRestore, Function<ClusterSpec, String> phrase) {
        ClusterOption<V> option = new ClusterOption<>(name, defaultValue, onRestore, phrase);
        TABLE.add(option);
        return option;
    }

    private static ClusterOption<Boolean> flag(String name, OnRestore onRestore, String phrase) {
        return declare(name, false, onRestore, spec -> when(spec.isOn(name), phrase));
    }

    private static ClusterOption<List<Area>> areas(String name) {
        return declare(name, List.of(), OnRestore.CHANGE_FREELY, spec -> "");
    }

    /** Every option, in the order of the table. */
    public static List<ClusterOption<?>> values() {
        return List.copyOf(TABLE);
    }

    /** That of the method of {@code Dbscan.Builder} which sets it. */
    public String name() {
        return name;
    }

    /** What a restored job may do with it. */
    public OnRestore onRestore() {
        return onRestore;
    }

    /** Its value in words, as stored state holds it. Empty if there is nothing to say. */
    public String phrase(ClusterSpec spec) {
        return phrase.apply(spec);
    }

    @Nullable
    V defaultValue() {
        return defaultValue;
    }

    @Override
    public String toString() {
        return name;
    }

    private static String when(boolean applies, String phrase) {
        return applies ? phrase : "";
    }

    private static String phraseOf(Within within) {
        return "within " + within.name() + "=" + plain(within.condition().limit())
                + (within.condition().angular() ? "deg" : within.isTime() ? "ms" : "");
    }

    /** Every key group stores the phrase, so it has a checksum in place of a table that may be long. */
    private static String phraseOf(Map<String, DbscanParameters> byKey) {
        CRC32 checksum = new CRC32();
        new TreeMap<>(byKey)
                .forEach((key, own) -> checksum.update((key.length() + ":" + key + Double.toHexString(own.eps()) + " "
                                + own.minPoints() + own.borders())
                        .getBytes(StandardCharsets.UTF_8)));
        return when(
                !byKey.isEmpty(),
                "key settings " + Long.toHexString(checksum.getValue()) + " for " + byKey.size()
                        + (byKey.size() == 1 ? " key" : " keys"));
    }

    /** Unlike {@code Double.toString}, this is the same on every version of Java. */
    private static String plain(double value) {
        return new BigDecimal(value)
                .round(MathContext.DECIMAL64)
                .stripTrailingZeros()
                .toPlainString();
    }
}
