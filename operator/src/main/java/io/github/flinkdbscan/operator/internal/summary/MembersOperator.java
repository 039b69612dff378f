package io.github.flinkdbscan.operator.internal.summary;

import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.internal.block.Packer;
import io.github.flinkdbscan.operator.internal.block.PackingOperator;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import io.github.flinkdbscan.operator.internal.settings.Stages;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.MathUtils;

/** Deals the points of a tiled window's clusters to the shards that summarise them. */
final class MembersOperator<T> extends PackingOperator<Assignment<T>, Member, MembersOperator.ToMember<T>> {
    private static final long serialVersionUID = 1L;

    /** Part of the state's layout. It bounds both the spread of a cluster and the partial results to merge for it. */
    private static final int SHARDS = 64;

    record ToMember<T>(RecordFields<T> fields) implements MapFunction<Assignment<T>, Member> {
        @Override
        public Member map(Assignment<T> assignment) {
            double[] position = fields.coordinates().apply(assignment.record());
            String id = fields.idOf(assignment.record());
            int hash = MathUtils.murmurHash(id == null ? Arrays.hashCode(position) : id.hashCode());
            String shard =
                    Stages.partOf(Objects.requireNonNullElse(assignment.key(), ""), String.valueOf(hash % SHARDS));
            return new Member(shard, assignment.cluster(), position, assignment.role() == Role.CORE, id, false);
        }
    }

    MembersOperator(Settings<T> settings) {
        super(new ToMember<>(settings.fields()), Member.TYPE, settings.spec().windows(), 0);
    }

    @Override
    public void processElement(StreamRecord<Assignment<T>> element) throws IOException {
        if (element.getValue().role() != Role.NOISE) {
            Member member = userFunction.map(element.getValue());
            Packer.Draft<Member> draft = packer.draft(member.shard(), element.getTimestamp());
            draft.chunk.addWithoutRow(member);
            packer.update(draft);
        }
    }
}
