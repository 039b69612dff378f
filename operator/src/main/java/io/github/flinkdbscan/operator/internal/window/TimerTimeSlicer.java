package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.Windows;
import java.util.function.LongConsumer;
import org.apache.flink.streaming.api.operators.InternalTimeServiceManager;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;

/**
 * Fires the timers that a watermark makes due, in turns of a few milliseconds, and passes the watermark on after the last.
 * Between two turns the task takes checkpoints and input, so a large window holds up neither them nor the stage before.
 * Flink's own interruptible timers would let in only one record for each checkpoint.
 */
final class TimerTimeSlicer {
    private static final long TURN_NANOS = 4_000_000;
    /** A source reads its partitions in bursts, and so closes several small windows at once. */
    private static final int RECORDS_AHEAD = 1 << 18;

    /** Fewer than a turn emits, even one of a single step. */
    private static final int RECORDS_FOR_A_TURN = 128;

    private final InternalTimeServiceManager<?> timers;
    private final ProcessingTimeService clock;
    private final Windows windows;
    private final LongConsumer passOn;
    private final boolean pauses;

    private long passed = Long.MIN_VALUE;
    /** Kept until its timers are done, or a steady flow of watermarks could keep any from being passed on. */
    private long firing = Long.MIN_VALUE;

    private long latest = Long.MIN_VALUE;
    private long turnStart;
    private boolean behind;
    private long takenAhead;
    private boolean alarmSet;

    /** Without {@code pauses} a turn lasts until all is done. */
    TimerTimeSlicer(
            InternalTimeServiceManager<?> timers,
            ProcessingTimeService clock,
            Windows windows,
            LongConsumer passOn,
            boolean pauses) {
        this.timers = timers;
        this.clock = clock;
        this.windows = windows;
        this.passOn = passOn;
        this.pauses = pauses;
    }

    void onWatermark(long time) throws Exception {
        boolean resting = passed == latest;
        latest = Math.max(latest, time);
        if (resting) {
            take();
        }
        behind = isBehind();
    }

    /** Soon after further windows have closed, the input waits for turns, so that they can't pile up in state. */
    void afterPoints(int points) throws Exception {
        takenAhead += behind ? points : 0;
        for (int left = points; left > 0 && takenAhead > RECORDS_AHEAD; left -= RECORDS_FOR_A_TURN) {
            take();
        }
    }

    boolean isOver() {
        return pauses && System.nanoTime() - turnStart > TURN_NANOS;
    }

    /** Takes all the turns that are left. */
    void finish() throws Exception {
        while (passed < latest) {
            take();
        }
    }

    private void take() throws Exception {
        turnStart = System.nanoTime();
        while (passed < latest) {
            firing = passed < firing ? firing : latest;
            if (!timers.tryAdvanceWatermark(new Watermark(firing), this::isOver)) {
                pause();
                break;
            }
            passed = firing;
            passOn.accept(passed);
        }
        behind = isBehind();
        takenAhead = behind ? takenAhead : 0;
    }

    private boolean isBehind() {
        return firing < latest
                && (latest == Long.MAX_VALUE || windows.startOf(firing + 1) != windows.startOf(latest + 1));
    }

    /** A timer for the present goes off in a millisecond, which is enough to empty the network buffers. */
    @SuppressWarnings("FutureReturnValueIgnored") // a timer that throws fails the task
    private void pause() {
        if (!alarmSet) {
            alarmSet = true;
            clock.registerTimer(clock.getCurrentProcessingTime(), now -> {
                alarmSet = false;
                take();
            });
        }
    }
}
