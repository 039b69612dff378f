package io.github.flinkdbscan.jobs.report;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.reading.Skipped;
import io.github.flinkdbscan.kafka.source.SourceListener;
import io.github.flinkdbscan.kafka.time.DelaySteps;
import io.github.flinkdbscan.kafka.time.Delays;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one subtask, or a whole job, has seen of its input and has written. Only its own task adds to it. Flink copies it from another
 * thread meanwhile, so it has no collection that grows.
 */
public final class InputStats implements SourceListener, Serializable {
    private static final long serialVersionUID = 1L;

    // Checkpoints hold the counts by these numbers, with the rejects by reason after them.
    static final int READINGS = 0;
    // Earlier releases counted other things from 1 to 4, so those stay unused.
    static final int UNREAD_REJECTS = 5;
    private static final int OUTSIDE_RANGE = 6;
    static final int FILTERED = 7;
    private static final int REJECTS = 8;

    // Of the records that gave no reading: those that had no position anyway, and those past a limit on one record.
    static final int WITHOUT_POSITION = 30;
    static final int TOO_LONG = 31;

    /** From here on, the records that went to each output topic. The gap after the rejects is for further reasons. */
    private static final int WRITTEN = 32;

    /** The outputs whose records are counted. Checkpoints hold their numbers, so add only at the end. */
    public enum Written {
        ASSIGNMENTS,
        SUMMARIES,
        ALERTS,
        TOTALS;

        @SuppressWarnings("EnumOrdinal") // the order is part of the state format
        private int place() {
            return WRITTEN + ordinal();
        }
    }

    /** The first reject of a reason. */
    record Example(int part, long offset, long inner, String detail) implements Serializable {
        Origin origin() {
            return new Origin(part, offset, inner);
        }
    }

    private final long[] counts = new long[WRITTEN + Written.values().length];

    /** The counts as of the last completed checkpoint. */
    private final long[] checkpointed = new long[counts.length];

    private final @Nullable Example[] examples = new Example[Reject.Reason.values().length];
    private final Delays delays = new Delays();

    private long unread;
    private String fields = "";
    private TimeChoice time = TimeChoice.OPEN;
    private boolean reading;
    private boolean restored;

    /** The sum of all the stats among a job's accumulators. */
    public static InputStats in(Map<String, Object> accumulators) {
        InputStats sum = new InputStats();
        accumulators.values().stream()
                .filter(InputStats.class::isInstance)
                .forEach(stats -> sum.add((InputStats) stats));
        return sum;
    }

    /** Counts what a source made of one position. */
    public void add(ReadResult result) {
        if (result instanceof ReadFailure failure) {
            Reject.Reason reason = failure.reject().reason();
            counts[UNREAD_REJECTS]++;
            counts[TOO_LONG] += reason == Reject.Reason.TOO_LARGE ? 1 : 0;
            counts[WITHOUT_POSITION] += failure.diagnosis() == BadRecord.Diagnosis.NO_POSITION ? 1 : 0;
        } else {
            counts[
                    result == Skipped.OUTSIDE_RANGE
                            ? OUTSIDE_RANGE
                            : result == Skipped.FILTERED ? FILTERED : READINGS]++;
        }
    }

    public void add(Reject reject) {
        int reason = reject.reason().number();
        counts[REJECTS + reason]++;

        Origin origin = reject.origin();
        keepFirst(reason, new Example(origin.part(), origin.offset(), origin.inner(), reject.detail()));
    }

    void add(InputStats other) {
        add(other.counts);
        for (int reason = 0; reason < examples.length; reason++) {
            keepFirst(reason, other.examples[reason]);
        }
        delays.add(other.delays);
        Arrays.setAll(checkpointed, i -> checkpointed[i] + other.checkpointed[i]);

        unread += other.unread;
        time = time.isSettled() ? time : other.time;
        reading |= other.reading;
        restored |= other.restored;
        fields = fields.isEmpty() ? other.fields : fields;
    }

    void add(long[] saved) {
        for (int i = 0; i < saved.length; i++) {
            counts[i] += saved[i];
        }
    }

    private void keepFirst(int reason, @Nullable Example example) {
        Example kept = examples[reason];
        if (example != null
                && (kept == null || example.origin().rank() < kept.origin().rank())) {
            examples[reason] = example;
        }
    }

    @Override
    public void onJudged(long delayNeeded, long idleTimeoutNeeded) {
        delays.add(delayNeeded, idleTimeoutNeeded);
    }

    @Override
    public void onUnread(long offsets) {
        unread = offsets;
    }

    @Override
    public void onFields(String description) {
        fields = description;
    }

    @Override
    public void onTimeChoice(TimeChoice choice) {
        time = choice;
    }

    @Override
    public void onReading(boolean goesOn) {
        reading = goesOn;
    }

    public void addWritten(Written output) {
        counts[output.place()]++;
    }

    long written(Written output) {
        return counts[output.place()];
    }

    TimeChoice time() {
        return time;
    }

    void noteRestored() {
        restored = true;
    }

    /** Whether one attempt read the input from its start to its end. After a restore Flink may have dropped a finished task's counts. */
    boolean coversWholeInput() {
        return !reading && !restored;
    }

    boolean isRestored() {
        return restored;
    }

    String fields() {
        return fields;
    }

    Delays delays() {
        return delays;
    }

    /** The positions that were read, good or bad. */
    public long read() {
        return counts[READINGS]
                + counts[UNREAD_REJECTS]
                - rejects(Reject.Reason.LOST)
                + outsideRange()
                + counts[FILTERED];
    }

    long[] counts() {
        return counts.clone();
    }

    void setCheckpointed(long[] saved) {
        System.arraycopy(saved, 0, checkpointed, 0, saved.length);
    }

    /** Takes back the counts of what came after the last completed checkpoint. */
    void dropUncheckpointed() {
        System.arraycopy(checkpointed, 0, counts, 0, counts.length);
    }

    long count(int what) {
        return counts[what];
    }

    long rejects(Reject.Reason reason) {
        return counts[REJECTS + reason.number()];
    }

    @Nullable
    Example example(Reject.Reason reason) {
        return examples[reason.number()];
    }

    long outsideRange() {
        return counts[OUTSIDE_RANGE];
    }

    long unread() {
        return unread;
    }

    /** Such as "360 assignments, 2 alerts". */
    String describeWritten() {
        return Arrays.stream(Written.values())
                .filter(output -> written(output) > 0)
                .map(output -> written(output) + " " + output.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
    }

    /** As Flink's web UI shows it. */
    @Override
    public String toString() {
        return describeWritten()
                + Arrays.stream(Reject.Reason.values())
                        .filter(reason -> rejects(reason) > 0)
                        .map(reason -> rejects(reason) + " " + reason.word())
                        .collect(Collectors.joining(", "))
                + (counts[READINGS] > 0 ? counts[READINGS] + " points read" : "")
                + (fields.isEmpty()
                        ? ""
                        : fields + "; lag " + unread
                                + (time.isSettled() ? "; --max-delay " + DelaySteps.text(time.delay()) : ""))
                + delays.advice().map(advice -> " (" + advice + ")").orElse("");
    }
}
