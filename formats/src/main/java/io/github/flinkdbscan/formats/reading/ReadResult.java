package io.github.flinkdbscan.formats.reading;

import org.jspecify.annotations.Nullable;

/** What comes of reading one position. */
public sealed interface ReadResult permits Reading, ReadFailure {
    /** Null if the position could not be read. */
    default @Nullable Reading reading() {
        return this instanceof Reading reading ? reading : null;
    }

    /** Null if it could. */
    default @Nullable Reject reject() {
        return null;
    }
}
