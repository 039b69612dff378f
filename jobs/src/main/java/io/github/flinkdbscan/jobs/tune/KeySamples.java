package io.github.flinkdbscan.jobs.tune;

import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.util.HashMap;
import java.util.Map;

/** A {@link WindowSample} for each key. They share one allowance of points. */
final class KeySamples {
    static final int MAX_KEYS = 10_000;
    private static final long ENOUGH_POINTS = 2_000_000;
    private static final long MAX_POINTS = 10_000_000;

    private final ClusterSpec spec;
    private final Map<String, WindowSample> samples = new HashMap<>();
    private long enoughForEach = WindowSample.ENOUGH_POINTS;
    private long size;
    private boolean tooMany;

    KeySamples(ClusterSpec spec) {
        this.spec = spec;
    }

    void add(Reading reading) {
        if (reading.key() == null || tooMany) {
            return;
        }
        WindowSample sample = samples.computeIfAbsent(
                reading.key(), key -> new WindowSample(spec.windows(), spec.latestPerId(), enoughForEach));
        size -= sample.size();
        sample.add(reading);
        size += sample.size();
        while (size > ENOUGH_POINTS && enoughForEach > 1) {
            enoughForEach /= 2;
            samples.values().forEach(each -> each.keepAtMost(enoughForEach));
            size = samples.values().stream().mapToLong(WindowSample::size).sum();
        }
        if (samples.size() > MAX_KEYS || size > MAX_POINTS) {
            tooMany = true;
            samples.clear();
        }
    }

    /** Empty if there are no keys, or more keys or points than can be held. */
    Map<String, WindowSample> byKey() {
        return samples;
    }
}
