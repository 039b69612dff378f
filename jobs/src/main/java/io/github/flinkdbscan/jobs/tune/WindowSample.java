package io.github.flinkdbscan.jobs.tune;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.Windows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A few whole windows of a file, chosen by a hash so that neither their order nor their size matters. Of sliding windows, it takes some that don't overlap. */
final class WindowSample {
    private static final int MAX_WINDOWS = 24;

    /** Windows are dropped until their points are this few, or one is left. */
    static final int ENOUGH_POINTS = 500_000;

    private static final int MAX_POINTS = 10_000_000;

    private record Address(@Nullable String key, long window) {
        long priority() {
            return new SplittableRandom(31 * window + Objects.hashCode(key)).nextLong();
        }
    }

    private static final Comparator<Address> ORDER = Comparator.comparingLong(Address::priority)
            .thenComparingLong(Address::window)
            .thenComparing(address -> String.valueOf(address.key()));

    private final Windows window;
    private final boolean latestPerId;
    private final TreeMap<Address, List<Reading>> kept = new TreeMap<>(ORDER);
    private @Nullable Address lastDropped;
    private long size;
    private long enoughPoints;

    WindowSample(Windows window, boolean latestPerId, long enoughPoints) {
        this.enoughPoints = enoughPoints;
        this.window = window;
        this.latestPerId = latestPerId;
    }

    void add(Reading reading) {
        Address address = new Address(
                reading.key(), window.isAll() ? 0 : Math.floorDiv(reading.millis() - window.offset(), window.size()));
        if (lastDropped != null && ORDER.compare(address, lastDropped) >= 0) {
            return;
        }
        kept.computeIfAbsent(address, unused -> new ArrayList<>()).add(reading.withoutRaw());
        size++;
        keepAtMost(enoughPoints);
    }

    long size() {
        return size;
    }

    /** The windows that stay are those that would have, had this been the limit all along. */
    void keepAtMost(long points) {
        enoughPoints = points;
        while (kept.size() > MAX_WINDOWS || (size > enoughPoints && kept.size() > 1)) {
            lastDropped = kept.lastKey();
            size -= Objects.requireNonNull(kept.remove(lastDropped)).size();
        }
        if (size > MAX_POINTS) {
            throw new IllegalArgumentException(
                    "a window has more than the " + MAX_POINTS + " points that tune takes; give a shorter --window");
        }
    }

    /** As the engine takes them under this specification. */
    List<Points> windows(ClusterSpec spec) {
        return kept.values().stream()
                .map(readings -> latestPerId ? latest(readings) : readings)
                .map(readings -> Points.of(
                        spec.engineSpace(),
                        readings.stream()
                                .flatMapToDouble(reading -> measured(spec, reading))
                                .toArray(),
                        readings.get(0).weight() == 0
                                ? null
                                : readings.stream()
                                        .mapToInt(Reading::engineWeight)
                                        .toArray()))
                .toList();
    }

    private static DoubleStream measured(ClusterSpec spec, Reading reading) {
        return DoubleStream.concat(
                Arrays.stream(spec.scaled(reading.position())),
                spec.within().stream()
                        .mapToDouble(within -> Objects.requireNonNull(Pipeline.valueOf(within, reading))));
    }

    private static List<Reading> latest(List<Reading> readings) {
        Map<String, Reading> byId = new LinkedHashMap<>();
        readings.forEach(reading ->
                byId.merge(String.valueOf(reading.id()), reading, (a, b) -> a.millis() > b.millis() ? a : b));
        return List.copyOf(byId.values());
    }
}
