package io.github.flinkdbscan.operator;

import io.github.flinkdbscan.engine.DbscanParameters;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one key's window came to. Unlike a {@link WindowReport} it is the same in every run. Whoever has it, and that many
 * assignments of the key and window, has the whole window.
 *
 * @param key the key, or null if the stream has none
 * @param windowStart as in {@link Assignment}
 * @param windowEnd as in {@link Assignment}
 * @param assignments how many were emitted; fewer than the points under {@link Dbscan.Builder#emitNewest}
 * @param points how many records were clustered
 * @param clusters how many clusters they form
 * @param noise how many are in none
 * @param parameters those that they were clustered by
 * @param within likewise
 */
public record WindowTotals(
        @Nullable String key,
        long windowStart,
        long windowEnd,
        long assignments,
        long points,
        int clusters,
        long noise,
        DbscanParameters parameters,
        List<Within> within) {}
