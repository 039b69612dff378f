package io.github.flinkdbscan.operator.internal.settings;

import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.Serializable;

/**
 * What every stage of one clustering is given.
 *
 * @param uid the start of the stages' uids
 */
public record Settings<T>(String uid, RecordFields<T> fields) implements Serializable {
    public ClusterSpec spec() {
        return fields.spec();
    }

    /** The detail of a rejection for being over the limit. */
    public String tooLarge() {
        boolean tiled = spec().isTiled();
        return (tiled ? "a tile of its window has" : "its window has") + " more than the limit of " + spec().maxPoints()
                + " points; use a shorter window" + (tiled ? ", smaller tiles" : ", tiles") + " or a higher limit";
    }
}
