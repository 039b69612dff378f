package io.github.flinkdbscan.kafka.time;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/** The --max-delay and --idle-timeout that each record would have needed, in steps of the kind that people type. */
public final class Delays implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The last of each is for those beyond every step. */
    private final long[] byDelay = new long[DelaySteps.COUNT + 1];

    private final long[] byIdleTimeout = new long[DelaySteps.COUNT + 1];
    private long all;
    private long late;

    /** Takes 0 for each that the record needed no more of. */
    public void add(long delay, long idleTimeout) {
        all++;
        if (delay > 0 || idleTimeout > 0) {
            late++;
            byDelay[DelaySteps.indexOf(delay)]++;
            // A silence varies a little from one time to the next.
            byIdleTimeout[DelaySteps.indexOf(idleTimeout + idleTimeout / 10)]++;
        }
    }

    public void add(Delays other) {
        Arrays.setAll(byDelay, step -> byDelay[step] + other.byDelay[step]);
        Arrays.setAll(byIdleTimeout, step -> byIdleTimeout[step] + other.byIdleTimeout[step]);
        all += other.all;
        late += other.late;
    }

    long count() {
        return all;
    }

    /** Empty unless more than one record in a hundred was late. */
    public Optional<String> advice() {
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
        if (delay == DelaySteps.COUNT || idle == DelaySteps.COUNT) {
            return Optional.of(share
                    + (delay == DelaySteps.COUNT
                            ? "no --max-delay up to a day would have kept 99%, so check the devices' clocks and --time"
                            : "no --idle-timeout up to a day would have kept 99%"));
        }
        return Optional.of(share + (delay == 0 ? "" : "--max-delay " + DelaySteps.name(delay))
                + (delay == 0 || idle == 0 ? "" : " and ")
                + (idle == 0 ? "" : "--idle-timeout " + DelaySteps.name(idle)) + " would have kept 99%");
    }

    private int leastStep(long[] counts, long allowed) {
        int step = 0;
        for (long lost = late - counts[0]; lost > allowed; lost -= counts[step]) {
            step++;
        }
        return step;
    }
}
