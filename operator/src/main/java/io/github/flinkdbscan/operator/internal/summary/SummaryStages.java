package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.block.Parcels;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;

/**
 * The stages that lead to {@link Described} clusters, as single records or, for tracking, in blocks. An untiled window is
 * summarised where it is clustered. A tiled one takes two rounds over shards, since a radius needs the centroid first and no
 * cluster may be gathered.
 */
public final class SummaryStages {
    /** Where the cluster stage emits its summaries. */
    public static final OutputTag<Object> OF_WHOLE_WINDOWS = new OutputTag<>("described", DescribeOperator.INPUT);

    private static final OutputTag<Object> NOTHING = new OutputTag<>("nothing", DescribeOperator.INPUT);
    private static final Parcels<Described, Described> OUTPUT = Parcels.of(Described.TYPE);

    private SummaryStages() {}

    public static String onlyShardOf(String key) {
        return Stages.partOf(key, "0");
    }

    /**
     * These two stages only pass summaries on. They stay because an unaligned checkpoint restores only into the same chains
     * and connections, and for the same reason the first has two inputs where each record is emitted once.
     */
    public static DataStream<Object> addUntiled(Settings<?> settings, SingleOutputStreamOperator<?> cluster) {
        DataStream<Object> whole = cluster.getSideOutput(OF_WHOLE_WINDOWS);
        DataStream<Object> input =
                settings.spec().emitsNewest() ? Stages.union(whole, cluster.getSideOutput(NOTHING)) : whole;
        DataStream<Object> members =
                Stages.named(settings, "members", input.map(block -> block, DescribeOperator.INPUT));
        return Stages.add(settings, "describe", members, Member::shard, OUTPUT, new DescribeOperator(settings));
    }

    public static <T> DataStream<Object> addTiled(Settings<T> settings, DataStream<Assignment<T>> assignments) {
        Parcels<Member, Member> memberType = Parcels.of(Member.TYPE);
        DataStream<Object> members =
                Stages.chain(settings, "members", assignments, memberType, new MembersOperator<>(settings));
        TypeInformation<Centroid.Part> sumType = Types.POJO(Centroid.Part.class);
        TypeInformation<Extent.Part> extentType = Types.POJO(Extent.Part.class);
        DataStream<Centroid.Part> sums = Stages.add(
                settings,
                "shard-sums",
                members,
                Member::shard,
                sumType,
                new RoundOperator<>(settings, Member.TYPE, Rounds::sumShard));
        DataStream<Object> centroids = Stages.add(
                settings,
                "centroids",
                sums,
                (Centroid.Part part) -> Stages.partOf(Stages.keyIn(part.shard()), String.valueOf(part.cluster())),
                memberType,
                new RoundOperator<>(settings, sumType, Rounds::mergeSums));
        DataStream<Extent.Part> extents = Stages.add(
                settings,
                "shard-extents",
                Stages.union(members, centroids),
                Member::shard,
                extentType,
                new RoundOperator<>(settings, Member.TYPE, Rounds::measureShard));
        return Stages.add(
                settings,
                "extents",
                extents,
                (Extent.Part part) -> Stages.partOf(part.key(), String.valueOf(part.cluster())),
                OUTPUT,
                new RoundOperator<>(settings, extentType, Rounds::mergeExtents));
    }

    private interface Round<I, O> extends Serializable {
        List<? extends O> apply(Settings<?> settings, StoredWindow<I> window) throws Exception;
    }

    private static final class RoundOperator<I, O> extends GatherOperator<I, O> {
        private static final long serialVersionUID = 1L;

        private final Settings<?> settings;
        private final Round<I, O> round;

        RoundOperator(Settings<?> settings, TypeInformation<I> input, Round<I, O> round) {
            super(settings, input);
            this.settings = settings;
            this.round = round;
        }

        @Override
        protected ResumableOutput prepare(StoredWindow<I> window) throws Exception {
            return ResumableOutput.ofList(round.apply(settings, window), value -> emit(window.start(), value));
        }
    }
}
