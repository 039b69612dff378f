package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.NameLease;
import java.io.IOException;
import java.io.Serializable;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One submission of a job.
 *
 * @param name the job's name, which is also its consumer group, whose offsets serve only for watching lag
 * @param token what its {@link NameLease} knows it by
 * @param acceptsNewFields whether the user lets it resume with other fields than the saved ones
 * @param refusalIfNew why it must fail if Flink turns out to have no checkpoint for it; null if it may start anew
 */
public record JobRun(
        String name,
        String token,
        long submittedAt,
        boolean acceptsNewFields,
        @Nullable String refusalIfNew) implements Serializable {
    public static JobRun of(String name, boolean acceptsNewFields) {
        return new JobRun(name, UUID.randomUUID().toString(), System.currentTimeMillis(), acceptsNewFields, null);
    }

    /** With the token of an earlier run that is known to be dead, whose name it then takes without a wait. */
    public JobRun succeeding(String earlierToken) {
        return new JobRun(name, earlierToken, submittedAt, acceptsNewFields, refusalIfNew);
    }

    public JobRun refusedIfNew(String refusal) {
        return new JobRun(name, token, submittedAt, acceptsNewFields, refusal);
    }

    /** Throws {@link NameLease.Taken} if another job of this name is running. */
    public void requireNameFree(KafkaAccess access, InputTopic input) throws IOException, InterruptedException {
        NameLease.requireFree(access, name, input.name(), token, submittedAt);
    }

    /** Throws {@link NameLease.Taken} if another job of this name is running, before this one has disturbed it. */
    public void reserveName(KafkaAccess access, InputTopic input) throws IOException, InterruptedException {
        NameLease.reserve(access, name, input.name(), token, submittedAt);
    }

    NameLease lease(KafkaAccess access, InputTopic input) {
        return new NameLease(access, name, input.name(), token, submittedAt);
    }
}
