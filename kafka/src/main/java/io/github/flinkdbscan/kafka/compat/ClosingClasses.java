package io.github.flinkdbscan.kafka.compat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.internals.AbstractCoordinator;
import org.apache.kafka.clients.consumer.internals.ConsumerCoordinator;
import org.apache.kafka.common.message.LeaveGroupRequestData;
import org.apache.kafka.common.message.LeaveGroupResponseData;
import org.apache.kafka.common.requests.LeaveGroupRequest;
import org.apache.kafka.common.requests.LeaveGroupResponse;

/**
 * Flink closes an enumerator in the background, and meanwhile the job's class loader. Whatever the enumerator needs to leave a
 * consumer group must be loaded by then.
 */
public final class ClosingClasses {
    private ClosingClasses() {}

    /** Those that only a member of a group uses, so that closing a spare consumer does not load them. */
    public static List<Class<?>> loadThoseForLeavingAGroup() {
        return Stream.of(
                        AbstractCoordinator.class,
                        ConsumerCoordinator.class,
                        LeaveGroupRequest.class,
                        LeaveGroupResponse.class,
                        LeaveGroupRequestData.class,
                        LeaveGroupResponseData.class)
                .<Class<?>>flatMap(host -> Stream.of(host.getNestMembers()))
                .toList();
    }
}
