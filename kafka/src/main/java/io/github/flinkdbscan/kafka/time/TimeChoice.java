package io.github.flinkdbscan.kafka.time;

import java.io.Serializable;

/**
 * What a job settles about its topic's time when it first runs. Its checkpoints keep this, so that a resume judges records alike.
 *
 * @param delay in milliseconds, or {@link #UNSETTLED} until the topic has records to settle it from
 * @param delayGiven whether the user chose the delay
 * @param wholeFrom where the first window starts that the job can see whole; {@link TimeRules#NEVER} if it can see them all
 */
public record TimeChoice(long delay, boolean delayGiven, long wholeFrom) implements Serializable {
    public static final long UNSETTLED = -1;

    /** The delay of a feed that is in order. State before format 4 does not hold its delay, and had this one by default. */
    public static final long USUAL_DELAY = 5000;

    /** Nothing has been chosen or settled. */
    public static final TimeChoice OPEN = new TimeChoice(UNSETTLED, false, TimeRules.NEVER);

    /** With the user's own delay. */
    public static TimeChoice given(long delay) {
        return new TimeChoice(delay, true, TimeRules.NEVER);
    }

    public boolean isSettled() {
        return delay != UNSETTLED;
    }

    public TimeChoice withDelay(long millis) {
        return new TimeChoice(millis, delayGiven, wholeFrom);
    }

    public TimeChoice withWholeFrom(long start) {
        return new TimeChoice(delay, delayGiven, start);
    }

    /** The choice of a job that resumes. What was saved holds, unless the user gives a delay now, or none had been settled. */
    public TimeChoice resuming(TimeChoice saved) {
        return delayGiven || !saved.isSettled() ? withWholeFrom(saved.wholeFrom) : saved;
    }

    /** A sentence for a user who did not give the delay. It is empty if there is nothing to tell. */
    public String describe() {
        return delayGiven || !isSettled()
                ? ""
                : "Windows wait for late records with --max-delay " + DelaySteps.text(delay)
                        + ", which the job has chosen.";
    }
}
