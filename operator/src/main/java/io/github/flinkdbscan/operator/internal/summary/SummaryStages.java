package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.window.GatherOperator;
import io.github.flinkdbscan.operator.internal.window.ResumableOutput;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.Collector;
import org.apache.flink.util.MathUtils;

/**
 * Summarises clusters from their assignments. A radius needs the centroid first, so it takes two rounds: in one stage
 * for a window that one subtask held anyway, and over shards for a tiled one, so that no cluster is gathered.
 */
public final class SummaryStages {
    /** Part of the state's layout. It bounds both the spread of a cluster and the partial results to merge for it. */
    private static final int SHARDS = 64;

    private SummaryStages() {}

    public static <T> DataStream<Described> add(Settings<T> settings, DataStream<Assignment<T>> assignments) {
        RecordFields<T> fields = settings.fields();
        int shards = settings.spec().isTiled() ? SHARDS : 1;
        DataStream<Member> members = Stages.named(
                settings,
                "members",
                assignments.flatMap(
                        (Assignment<T> assignment, Collector<Member> out) -> {
                            if (assignment.role() != Role.NOISE) {
                                double[] position = fields.coordinates().apply(assignment.record());
                                String id = fields.idOf(assignment.record());
                                int hash = MathUtils.murmurHash(id == null ? Arrays.hashCode(position) : id.hashCode());
                                String shard = Stages.partOf(
                                        Objects.requireNonNullElse(assignment.key(), ""),
                                        String.valueOf(hash % shards));
                                out.collect(new Member(
                                        shard,
                                        assignment.cluster(),
                                        position,
                                        assignment.role() == Role.CORE,
                                        id,
                                        false));
                            }
                        },
                        Types.POJO(Member.class)));
        if (shards == 1) {
            return round(settings, "describe", members, Member::shard, Described.TYPE, Rounds::describeWhole);
        }
        DataStream<Centroid.Part> sums = round(
                settings, "shard-sums", members, Member::shard, Types.POJO(Centroid.Part.class), Rounds::sumShard);
        DataStream<Member> centroids = round(
                settings,
                "centroids",
                sums,
                part -> Stages.partOf(Stages.keyIn(part.shard()), String.valueOf(part.cluster())),
                Types.POJO(Member.class),
                Rounds::mergeSums);
        DataStream<Extent.Part> extents = round(
                settings,
                "shard-extents",
                Stages.union(members, centroids),
                Member::shard,
                Types.POJO(Extent.Part.class),
                Rounds::measureShard);
        return round(
                settings,
                "extents",
                extents,
                part -> Stages.partOf(part.key(), String.valueOf(part.cluster())),
                Described.TYPE,
                Rounds::mergeExtents);
    }

    private static <I, O> DataStream<O> round(
            Settings<?> settings,
            String name,
            DataStream<I> input,
            KeySelector<I, String> key,
            TypeInformation<O> output,
            Round<I, O> round) {
        return Stages.add(settings, name, input, key, output, new RoundOperator<>(settings, input.getType(), round));
    }

    private interface Round<I, O> extends Serializable {
        List<O> apply(Settings<?> settings, StoredWindow<I> window) throws Exception;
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
