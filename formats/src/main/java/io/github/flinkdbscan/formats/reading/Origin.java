package io.github.flinkdbscan.formats.reading;

/**
 * Where a position came from. Checkpoints hold these three numbers, in the order of their names.
 *
 * @param part the partition, or the file's place among the inputs
 * @param offset the Kafka offset, or the position's place in its file
 * @param inner the {@link #line} and {@link #index} in one number, or the last of a run of lost offsets
 */
public record Origin(int part, long offset, long inner) {
    public static Origin of(int part, long offset, long line, int index) {
        return new Origin(part, offset, ((index + 1L) << Integer.SIZE) | Math.min(line, 0xFFFFFFFFL));
    }

    public static Origin ofOffsets(int partition, long first, long last) {
        return new Origin(partition, first, last);
    }

    /** The line of a text file on which it starts, or the number of its record in another; 0 for Kafka. */
    public long line() {
        return inner & 0xFFFFFFFFL;
    }

    /** Its place among the positions of its message or document, from 0; -1 if that holds just one. */
    public int index() {
        return (int) (inner >>> Integer.SIZE) - 1;
    }

    Origin atOffset(long other) {
        return new Origin(part, other, inner);
    }

    public long lastOffset() {
        return inner;
    }

    /** Orders records as they stand in the input. */
    public long rank() {
        return ((long) part << 40) | offset;
    }
}
