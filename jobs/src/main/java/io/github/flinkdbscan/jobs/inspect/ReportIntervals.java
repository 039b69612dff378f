package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.reading.Reading;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;

/** How often an id reports, by the earliest times of the first ids. The input may be in any order, and of any length. */
public final class ReportIntervals {
    private static final int MOST_IDS = 100_000;
    private static final int TIMED_IDS = 1000;
    private static final int TIMES_AN_ID = 500;

    private final Map<String, TreeSet<Long>> times = new HashMap<>();
    private final Set<String> ids = new HashSet<>();

    void add(Reading reading) {
        String id = reading.id();
        if (id != null && !isFull()) {
            ids.add(id);
        }
        if (id != null && reading.time() != null && (times.size() < TIMED_IDS || times.containsKey(id))) {
            TreeSet<Long> own = times.computeIfAbsent(id, unused -> new TreeSet<>());
            own.add(reading.millis());
            if (own.size() > TIMES_AN_ID) {
                own.pollLast();
            }
        }
    }

    /** The different ids, up to a limit. */
    int ids() {
        return ids.size();
    }

    boolean isFull() {
        return ids.size() == MOST_IDS;
    }

    /** The time between two reports that this share of them does not exceed. Empty if no id has two. */
    Optional<Duration> quantile(double share) {
        long[] gaps = times.values().stream()
                .map(own -> own.toArray(Long[]::new))
                .flatMapToLong(own -> LongStream.range(1, own.length).map(i -> own[(int) i] - own[(int) i - 1]))
                .sorted()
                .toArray();
        return gaps.length == 0
                ? Optional.empty()
                : Optional.of(Duration.ofMillis(gaps[(int) Math.ceil(share * gaps.length) - 1]));
    }
}
