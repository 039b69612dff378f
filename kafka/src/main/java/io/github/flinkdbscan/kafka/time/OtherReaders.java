package io.github.flinkdbscan.kafka.time;

import org.jspecify.annotations.Nullable;

/** A reader's side of its exchange with the {@link ProgressBoard}. */
public final class OtherReaders {
    private final boolean alone;
    private ReaderProgress others;

    /** Null while the board has no report that it may answer. */
    private @Nullable ReaderProgress unanswered;

    public OtherReaders(int readers) {
        alone = readers == 1;
        others = alone ? ReaderProgress.NOBODY : ReaderProgress.UNKNOWN;
    }

    /** Of all the others together, as last heard. */
    public ReaderProgress progress() {
        return others;
    }

    public void onAnswer(ReaderProgress answer) {
        others = answer;
        unanswered = null;
    }

    /** Asked at each tick. If it is true, the caller must send its progress to the board. */
    public boolean needsReport(ReaderProgress own) {
        boolean needed = !alone && !own.equals(unanswered);
        unanswered = own;
        return needed;
    }
}
