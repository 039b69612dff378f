package io.github.flinkdbscan.jobs.decode;

import io.github.flinkdbscan.jobs.record.Reject;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Splits one record into fields. */
public interface RowFormat extends Serializable {

    int MAX_RECORD_BYTES = 256 << 10;

    /** Takes valid UTF-8, from {@code start} on. */
    Row split(byte[] record, int start) throws BadRecord;

    /** Checks the size and the encoding, then splits. */
    default Row parse(byte @Nullable [] record) throws BadRecord {
        if (record == null) {
            throw BadRecord.malformed("the record has a null value");
        }
        if (record.length > MAX_RECORD_BYTES) {
            throw new BadRecord(
                    Reject.Reason.TOO_LARGE, "the record is longer than the limit of " + MAX_RECORD_BYTES + " bytes");
        }
        if (!isUtf8(record)) {
            throw BadRecord.malformed("the record is not valid UTF-8");
        }
        boolean marked =
                record.length >= 3 && record[0] == (byte) 0xEF && record[1] == (byte) 0xBB && record[2] == (byte) 0xBF;
        return split(record, marked ? 3 : 0);
    }

    static boolean isUtf8(byte[] bytes) {
        int all = 0;
        for (byte next : bytes) {
            all |= next;
        }
        return all >= 0
                || !StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(bytes.length), true)
                        .isError();
    }
}
