package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds the clusters that would be too small if each id counted once, such as one moored ship with itself. It is for a warning, so ids go by their hashes. */
public final class RepeatedIds {
    private RepeatedIds() {}

    static int hashOf(@Nullable String id) {
        return id == null ? 0 : id.hashCode() == 0 ? 1 : id.hashCode();
    }

    /** Counts only the clusters all of whose points are the stage's own. */
    public static int clustersIn(EngineOperator.Clustered window, DbscanParameters parameters, IntPredicate isOwn) {
        int[] ids = window.batch().idHashes();
        int[] weights = window.batch().points().weights();
        Clustering labels = window.clustering();
        long[] distinctWeight = new long[ids.length == 0 ? 0 : labels.clusterCount()];
        BitSet repeating = new BitSet();
        // Each cluster adds at most minPoints entries, so the table is never half full.
        long most = Math.min(ids.length, (long) distinctWeight.length * parameters.minPoints());
        long[] seen = new long[Integer.highestOneBit((int) most + 1) * 4];
        for (int point = 0; point < ids.length; point++) {
            int cluster = labels.cluster(point);
            if (cluster < 0 || distinctWeight[cluster] >= parameters.minPoints()) {
                continue;
            }
            if (!isOwn.test(point)) {
                distinctWeight[cluster] = parameters.minPoints();
            } else if (ids[point] == 0 || isNew(seen, (long) cluster << 32 | Integer.toUnsignedLong(ids[point]))) {
                distinctWeight[cluster] += weights == null ? 1 : weights[point];
            } else {
                repeating.set(cluster);
            }
        }
        return (int) repeating.stream()
                .filter(cluster -> distinctWeight[cluster] < parameters.minPoints())
                .count();
    }

    /** Adds a value other than 0 to a hash table. */
    private static boolean isNew(long[] table, long value) {
        int slot = (int) ((value * 0x9E3779B97F4A7C15L) >>> 32) & (table.length - 1);
        for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
            if (table[slot] == value) {
                return false;
            }
        }
        table[slot] = value;
        return true;
    }
}
