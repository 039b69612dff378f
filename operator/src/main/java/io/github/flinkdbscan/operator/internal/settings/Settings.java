package io.github.flinkdbscan.operator.internal.settings;

import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.Serializable;
import java.security.SecureRandom;

/**
 * What every stage of one clustering is given.
 *
 * @param uid the start of the stages' uids
 * @param run a random number that tells this submission of the job from those that it was restored from
 */
public record Settings<T>(String uid, RecordFields<T> fields, long run, RejectionReaders rejectionReaders)
        implements Serializable {
    public Settings(String uid, RecordFields<T> fields) {
        this(uid, fields, new SecureRandom().nextLong(), new RejectionReaders());
    }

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
