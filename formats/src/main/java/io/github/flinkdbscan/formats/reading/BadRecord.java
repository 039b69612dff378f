package io.github.flinkdbscan.formats.reading;

import io.github.flinkdbscan.formats.option.Doubt;
import org.jspecify.annotations.Nullable;

/** Why one record can't be used. It is ordinary control flow, and so has no stack trace. */
public final class BadRecord extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int SHOWN_CHARACTERS = 60;

    /** A classic mistake that the record shows, for code that goes by it. The detail says the same to the user. */
    public enum Diagnosis {
        NONE,
        /** The position would be valid with latitude and longitude exchanged. */
        SWAPPED,
        /** The record holds an array of positions, and is being read as one. */
        MANY_POINTS,
        /** The record has no position to lose, as with an empty latitude or a repeated header. */
        NO_POSITION
    }

    private final Reject.Reason reason;
    private final Diagnosis diagnosis;

    private final transient @Nullable Doubt doubt;

    private BadRecord(Reject.Reason reason, String detail) {
        this(reason, Diagnosis.NONE, detail, null);
    }

    private BadRecord(Reject.Reason reason, Diagnosis diagnosis, String detail, @Nullable Doubt doubt) {
        super(detail, null, false, false);
        this.reason = reason;
        this.diagnosis = diagnosis;
        this.doubt = doubt;
    }

    /** The record itself says that it is no position. */
    public static BadRecord noFix(String detail) {
        return new BadRecord(Reject.Reason.NO_FIX, detail);
    }

    /** The record could be read in several ways. */
    public static BadRecord ambiguous(Doubt doubt) {
        return new BadRecord(Reject.Reason.AMBIGUOUS, Diagnosis.NONE, doubt.message(), doubt);
    }

    public static BadRecord swapped(String detail) {
        return new BadRecord(Reject.Reason.OUT_OF_RANGE, Diagnosis.SWAPPED, detail, null);
    }

    public static BadRecord manyPoints(String detail) {
        return new BadRecord(Reject.Reason.MALFORMED, Diagnosis.MANY_POINTS, detail, null);
    }

    public static BadRecord tooLarge(String detail) {
        return new BadRecord(Reject.Reason.TOO_LARGE, detail);
    }

    public static BadRecord malformed(String detail) {
        return new BadRecord(Reject.Reason.MALFORMED, detail);
    }

    public static BadRecord missing(String detail) {
        return new BadRecord(Reject.Reason.MISSING_FIELD, detail);
    }

    public static BadRecord outOfRange(String detail) {
        return new BadRecord(Reject.Reason.OUT_OF_RANGE, detail);
    }

    /** A user's text for a message: short, and with nothing that a terminal would act on. */
    public static String quote(String text) {
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    /** A library's message as one short line, with nothing that a terminal would act on. */
    public static String printable(String message) {
        String line = message.strip().replaceAll("\\p{Cc}+", " ");
        return line.substring(0, Math.min(line.length(), 4 * SHOWN_CHARACTERS));
    }

    /** The same fault in other words. */
    public BadRecord reworded(String detail) {
        return new BadRecord(reason, diagnosis, detail, doubt);
    }

    /** The same fault, in a record that has no position anyway. */
    public BadRecord withoutPosition() {
        return new BadRecord(reason, Diagnosis.NO_POSITION, detail(), doubt);
    }

    /** Null unless the record is ambiguous. */
    public @Nullable Doubt doubt() {
        return doubt;
    }

    public Reject.Reason reason() {
        return reason;
    }

    public Diagnosis diagnosis() {
        return diagnosis;
    }

    public String detail() {
        return String.valueOf(getMessage());
    }
}
