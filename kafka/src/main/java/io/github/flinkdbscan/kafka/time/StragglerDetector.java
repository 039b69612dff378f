package io.github.flinkdbscan.kafka.time;

/**
 * Judges whether a partition's records show that it keeps up with the topic. One that does not is a straggler, and counts
 * as silent: a device whose clock is frozen, creeping or an hour slow must not hold every window open.
 */
final class StragglerDetector {
    /** In idle timeouts, how far a partition may stay behind the head if its clock runs as it should. */
    private static final int PATIENCE = 20;

    private final TimeRules rules;
    private boolean heard;
    private long heardAt;
    private long keptUpAt;
    private long ownThen;
    private long headThen;

    StragglerDetector(TimeRules rules, long now) {
        this.rules = rules;
        keptUpAt = now;
    }

    /** Takes the partition's time and the topic's after some usable records, and returns whether those count. */
    boolean keepsUp(long own, long head, long now) {
        // After a silence there is no pace to judge yet.
        boolean woke = !heard || now - heardAt >= rules.idle();
        heard = true;
        heardAt = now;
        if (!woke && !isFastEnough(head - own - rules.delay(), own - ownThen, head - headThen, now - keptUpAt)) {
            return false;
        }
        keptUpAt = now;
        ownThen = own;
        headThen = head;
        return true;
    }

    long keptUpAt() {
        return keptUpAt;
    }

    private boolean isFastEnough(long behind, long moved, long headMoved, long elapsed) {
        if (behind <= 0) {
            return true;
        }
        if (behind <= rules.idle()) {
            // A whole feed may run slower than the clock.
            return 2 * moved >= Math.min(elapsed, headMoved);
        }
        if (behind <= PATIENCE * rules.idle()) {
            return 2 * moved >= elapsed;
        }
        // A backlog that is being sent, or a head that one stray time has thrown forward.
        return moved >= 2 * elapsed || 2 * (moved - headMoved) >= elapsed;
    }
}
