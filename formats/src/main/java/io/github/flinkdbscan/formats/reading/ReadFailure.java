package io.github.flinkdbscan.formats.reading;

import io.github.flinkdbscan.formats.option.Doubt;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A position that gave no {@link Reading}.
 *
 * @param doubt why the record is ambiguous, if it is. The reject's detail says the same in words, and only that leaves the reader
 */
public record ReadFailure(
        Reject reject,
        BadRecord.Diagnosis diagnosis,
        @Nullable Doubt doubt) implements ReadResult {

    /** More than a reject shows. A whole snapshot would only weigh on the job. */
    private static final int KEPT_BYTES = 256 << 10;

    @Override
    public ReadFailure atOffset(long offset) {
        return new ReadFailure(
                new Reject(reject.reason(), reject.detail(), reject.origin().atOffset(offset), reject.raw()),
                diagnosis,
                doubt);
    }

    public static ReadFailure of(BadRecord problem, Origin origin, byte @Nullable [] raw) {
        return new ReadFailure(
                of(problem.reason(), problem.detail(), origin, raw).reject(), problem.diagnosis(), problem.doubt());
    }

    public static ReadFailure of(Reject.Reason reason, String detail, Origin origin, byte @Nullable [] raw) {
        return new ReadFailure(
                new Reject(
                        reason,
                        detail,
                        origin,
                        raw != null && raw.length > KEPT_BYTES ? Arrays.copyOf(raw, KEPT_BYTES) : raw),
                BadRecord.Diagnosis.NONE,
                null);
    }
}
