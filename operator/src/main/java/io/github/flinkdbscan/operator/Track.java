package io.github.flinkdbscan.operator;

import java.util.List;

/**
 * How a cluster follows from those of the window before.
 *
 * @param id lasts from window to window and is unique within a key: the start of its first window, {@code #}, and
 *     its cluster number there
 * @param event what happened to it in this window
 * @param from the tracks that it came from, the largest share first
 */
public record Track(String id, Event event, List<String> from) {
    /** What happened to a track. */
    public enum Event {
        /** It overlaps no earlier cluster. */
        BORN,
        /** It is the main successor of one cluster. */
        CONTINUED,
        /** It came from several. */
        MERGED,
        /** It came from one whose track went on in a larger part. */
        SPLIT
    }
}
