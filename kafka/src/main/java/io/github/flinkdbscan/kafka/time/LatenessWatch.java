package io.github.flinkdbscan.kafka.time;

import java.util.Optional;

/**
 * Notices when a reader's records stay late, window after window. Under a delay that nobody chose, the job then stops, since each
 * further window would lack points. One burst of late records, as when a device reconnects, does not stop it.
 */
public final class LatenessWatch {
    private static final int STRETCHES_IN_A_ROW = 4;

    /** A stretch is a window's slide, or this much if that is shorter. */
    private static final long SHORTEST_STRETCH = 10_000;

    /** Fewer late records than this are never enough for a stop while the time stands still. */
    private static final int MANY = 1000;

    private final TimeRules rules;
    private long stretchStart = TimeRules.NEVER;
    private long records;
    private long late;

    /** Of the late ones, those that a delay of a usual length would have kept. */
    private long nearlyInTime;

    private int badStretches;
    private Delays sinceLastGood = new Delays();

    // These cover all that the reader has read.
    private final Delays overall = new Delays();
    private long leastNeeded = Long.MAX_VALUE;
    private long mostNeeded;

    public LatenessWatch(TimeRules rules) {
        this.rules = rules;
    }

    /**
     * Takes how far a record's partition had come, and what the record needed, as for {@link Delays#add}. Returns why the job must
     * stop, if it must.
     */
    public Optional<String> add(long reached, long delayNeeded, long idleTimeoutNeeded) {
        if (rules.choice().delayGiven()) {
            return Optional.empty();
        }
        Optional<String> verdict = Optional.empty();
        if (stretchStart == TimeRules.NEVER) {
            stretchStart = reached;
        } else if (reached >= stretchStart + stretch()) {
            stretchStart = reached;
            verdict = endStretch();
        }
        records++;
        sinceLastGood.add(delayNeeded, idleTimeoutNeeded);
        overall.add(delayNeeded, idleTimeoutNeeded);
        if (delayNeeded == 0 && idleTimeoutNeeded == 0) {
            return verdict;
        }
        late++;
        nearlyInTime += delayNeeded <= TimeSample.FURTHEST_WAITED_FOR ? 1 : 0;
        leastNeeded = Math.min(leastNeeded, delayNeeded);
        mostNeeded = Math.max(mostNeeded, delayNeeded);
        return verdict.isEmpty() && isRepeatingThePast() ? stopFor(overall) : verdict;
    }

    private long stretch() {
        return Math.max(SHORTEST_STRETCH, rules.windows().slide());
    }

    /** Whether much of the input has been for several past windows, as when a second file of the same day is sent. No stretch ends then. */
    private boolean isRepeatingThePast() {
        return late >= MANY
                && 10 * late > overall.count()
                && mostNeeded - leastNeeded >= STRETCHES_IN_A_ROW * stretch();
    }

    /** A few stale reports are part of most feeds, so it takes a tenth of the records to stop the job for those. */
    private Optional<String> endStretch() {
        boolean bad = late >= 2 && (100 * nearlyInTime > records || 10 * late > records);
        records = 0;
        late = 0;
        nearlyInTime = 0;
        badStretches = bad ? badStretches + 1 : 0;
        if (!bad) {
            sinceLastGood = new Delays();
        }
        return badStretches < STRETCHES_IN_A_ROW ? Optional.empty() : stopFor(sinceLastGood);
    }

    private Optional<String> stopFor(Delays delays) {
        return delays.advice()
                .map(advice -> "records have been late for several windows in a row: " + advice
                        + ". Run the job again with that, or with --max-delay " + DelaySteps.text(rules.delay())
                        + " to go on rejecting them");
    }
}
