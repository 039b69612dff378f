package io.github.flinkdbscan.jobs.report;

import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The --max-delay and --idle-timeout that each record would have needed, in steps of the kind that people type. */
public final class Delays implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final List<String> STEPS = List.of(
            "0s", "1s", "2s", "5s", "10s", "15s", "20s", "30s", "45s", "1m", "90s", "2m", "3m", "5m", "10m", "15m",
            "20m", "30m", "45m", "1h", "90m", "2h", "3h", "6h", "12h", "24h");
    private static final long[] MILLIS = STEPS.stream()
            .mapToLong(step -> Duration.parse("PT" + step).toMillis())
            .toArray();

    /** The last of each is for those beyond every step. */
    private final long[] byDelay = new long[MILLIS.length + 1];

    private final long[] byIdleTimeout = new long[MILLIS.length + 1];
    private long all;
    private long late;

    /** Takes 0 for each that the record needed no more of. */
    public void add(long delay, long idleTimeout) {
        all++;
        if (delay > 0 || idleTimeout > 0) {
            late++;
            byDelay[stepOf(delay)]++;
            // A silence varies a little from one time to the next.
            byIdleTimeout[stepOf(idleTimeout + idleTimeout / 10)]++;
        }
    }

    private static int stepOf(long millis) {
        int step = 0;
        while (step < MILLIS.length && MILLIS[step] < millis) {
            step++;
        }
        return step;
    }

    void add(Delays other) {
        Arrays.setAll(byDelay, step -> byDelay[step] + other.byDelay[step]);
        Arrays.setAll(byIdleTimeout, step -> byIdleTimeout[step] + other.byIdleTimeout[step]);
        all += other.all;
        late += other.late;
    }

    /** Empty unless more than one record in a hundred was late. */
    Optional<String> advice() {
        if (100 * late <= all) {
            return Optional.empty();
        }
        // Where both causes are at work, each may lose half of that one in a hundred.
        long allowed = all / (byDelay[0] < late && byIdleTimeout[0] < late ? 200 : 100);
        int delay = leastStep(byDelay, allowed);
        int idle = leastStep(byIdleTimeout, allowed);
        String share = Math.round(100.0 * late / all) + "% of the records are late"
                + (idle == 0
                        ? ""
                        : delay == 0
                                ? ", as their windows closed during a silence"
                                : ", some as their windows closed during a silence")
                + "; ";
        if (delay == MILLIS.length || idle == MILLIS.length) {
            return Optional.of(share
                    + (delay == MILLIS.length
                            ? "no --max-delay up to a day would have kept 99%, so check the devices' clocks and --time"
                            : "no --idle-timeout up to a day would have kept 99%"));
        }
        return Optional.of(
                share + (delay == 0 ? "" : "--max-delay " + STEPS.get(delay)) + (delay == 0 || idle == 0 ? "" : " and ")
                        + (idle == 0 ? "" : "--idle-timeout " + STEPS.get(idle)) + " would have kept 99%");
    }

    private int leastStep(long[] counts, long allowed) {
        int step = 0;
        for (long lost = late - counts[0]; lost > allowed; lost -= counts[step]) {
            step++;
        }
        return step;
    }
}
