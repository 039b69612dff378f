package io.github.flinkdbscan.formats.reading;

import org.jspecify.annotations.Nullable;

/** What comes of reading one position. */
public sealed interface ReadResult permits Reading, ReadFailure, Skipped {
    /** Null unless it is one. */
    default @Nullable Reading reading() {
        return this instanceof Reading reading ? reading : null;
    }

    /** Null unless it is a {@link ReadFailure}. */
    default @Nullable Reject reject() {
        return null;
    }

    /** The same, from another place in its partition or file. */
    default ReadResult atOffset(long offset) {
        return this;
    }
}
