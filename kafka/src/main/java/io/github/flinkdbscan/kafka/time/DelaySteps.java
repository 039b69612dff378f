package io.github.flinkdbscan.kafka.time;

import java.time.Duration;
import java.util.List;

/** The durations that people type for a delay, such as 30s or 2m. Advice and the job's own choice are rounded up to one of them. */
public final class DelaySteps {
    private static final List<String> NAMES = List.of(
            "0s", "1s", "2s", "5s", "10s", "15s", "20s", "30s", "45s", "1m", "90s", "2m", "3m", "5m", "10m", "15m",
            "20m", "30m", "45m", "1h", "90m", "2h", "3h", "6h", "12h", "24h");
    private static final long[] MILLIS = NAMES.stream()
            .mapToLong(name -> Duration.parse("PT" + name).toMillis())
            .toArray();

    static final int COUNT = MILLIS.length;

    private DelaySteps() {}

    /** The first step that is at least this long, or {@link #COUNT} if none is. */
    static int indexOf(long millis) {
        int step = 0;
        while (step < COUNT && MILLIS[step] < millis) {
            step++;
        }
        return step;
    }

    static String name(int step) {
        return NAMES.get(step);
    }

    /** Past the last step, it rounds up to whole days. */
    static long roundUp(long millis) {
        long day = MILLIS[COUNT - 1];
        return millis > day ? (millis + day - 1) / day * day : MILLIS[indexOf(millis)];
    }

    /** Any duration, as a flag takes it. */
    public static String text(long millis) {
        int step = indexOf(millis);
        if (step < COUNT && MILLIS[step] == millis) {
            return NAMES.get(step);
        }
        return millis % 3_600_000 == 0
                ? millis / 3_600_000 + "h"
                : millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
    }
}
