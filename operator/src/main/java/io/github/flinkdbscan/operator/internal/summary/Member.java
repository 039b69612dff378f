package io.github.flinkdbscan.operator.internal.summary;

import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.jspecify.annotations.Nullable;

/**
 * A point of a cluster, on its way to be summarised; or, with {@code centroid} set, the news of that cluster's centroid.
 *
 * @param shard the shuffle key. All the points of one id share a shard, so the shards' counts of ids add up
 */
@SuppressWarnings("ArrayRecordComponent")
public record Member(
        String shard,
        int cluster,
        double[] position,
        boolean core,
        @Nullable String id,
        boolean centroid) {
    static final TypeInformation<Member> TYPE = Types.POJO(Member.class);
}
